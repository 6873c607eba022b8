import type { MemberApi } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { requireVoters } from '../common/voters.js';
import type { OidcModelAdapter } from './contract.js';
import { ModelAdapter } from './model-adapter.js';
import { ReplayAdapter } from './replay-adapter.js';
import { Storage } from './storage.js';

export type { OidcModelAdapter };

export interface OidcAdapterOptions {
  /** Providers with the same name share their data. The default is `oidc`. */
  name?: string;
}

/** An adapter for oidc-provider: `new Provider(issuer, { adapter: oidcAdapter(db) })`. Needs `voters`. */
export function oidcAdapter(
  db: MemberApi,
  options?: OidcAdapterOptions,
): (model: string) => OidcModelAdapter {
  const { name = 'oidc' } = rules.checkOptions(options, ['name']);
  requireVoters(db, 'oidcAdapter', 'one code could be redeemed on several members at once');
  const storage = new Storage(db, rules.checkName(name));
  return (model) =>
    new (model === 'ReplayDetection' ? ReplayAdapter : ModelAdapter)(model, storage);
}
