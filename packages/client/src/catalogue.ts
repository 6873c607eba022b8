import type { Call, Failover } from './failover.js';
import { withQuery } from './options.js';
import type { CollectionKind } from './protocol/kinds.js';

export interface CollectionInfo<Kind extends CollectionKind = CollectionKind> {
  name: string;
  kind: Kind;
  size: number;
}

export function listCollections(
  failover: Failover,
  { kind = 'all', ...options }: Pick<Call, 'url' | 'signal'> & { kind?: CollectionKind | 'all' },
): Promise<CollectionInfo[]> {
  return failover.json({ ...options, method: 'GET', path: withQuery('/v1/collections', { kind }) });
}
