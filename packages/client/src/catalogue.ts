import { hasCode } from './errors.js';
import type { Call, Failover } from './failover.js';
import { withQuery } from './options.js';
import type { CollectionKind } from './protocol/kinds.js';

export interface CollectionInfo<Kind extends CollectionKind = 'map' | 'set'> {
  name: string;
  kind: Kind;
  size: number;
}

/** With no kind, the sets and maps. */
export async function listCollections(
  failover: Failover,
  { kind, ...options }: Pick<Call, 'url' | 'signal'> & { kind?: CollectionKind | 'all' },
): Promise<CollectionInfo<CollectionKind>[]> {
  const ask = (query: { kind?: string }) =>
    failover.json<CollectionInfo<CollectionKind>[]>({
      ...options,
      method: 'GET',
      path: withQuery('/v1/collections', query),
    });
  try {
    return await ask({ kind });
  } catch (error) {
    // An earlier member takes no `kind`, and knows only sets and maps.
    const isKnown = kind === 'all' || kind === 'set' || kind === 'map';
    if (!isKnown || !hasCode(error, 'INVALID_QUERY')) throw error;
    return (await ask({})).filter((it) => kind === 'all' || it.kind === kind);
  }
}
