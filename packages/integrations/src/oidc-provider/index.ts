import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import { requireVoters } from '../common/voters.js';
import type { OidcModelAdapter } from './contract.js';
import { ModelAdapter } from './model-adapter.js';
import { ReplayAdapter } from './replay-adapter.js';
import { SessionAdapter } from './session-adapter.js';
import { Storage } from './storage.js';

export type { OidcModelAdapter };

const SPECIAL_ADAPTERS = new Map<string, typeof ModelAdapter>([
  ['ReplayDetection', ReplayAdapter],
  ['Session', SessionAdapter],
]);

export interface OidcAdapterOptions {
  /** Providers with the same name share their data. The default is `oidc`. */
  name?: string;
  /** The provider's option of that name, in seconds. The default is the provider's, 15. */
  clockTolerance?: number;
}

/** An adapter for oidc-provider: `new Provider(issuer, { adapter: oidcAdapter(db) })`. Needs `voters`. */
export function oidcAdapter(
  db: Db,
  options?: OidcAdapterOptions,
): (model: string) => OidcModelAdapter {
  const { name = 'oidc', clockTolerance = 15 } = rules.checkOptions(options, [
    'name',
    'clockTolerance',
  ]);
  if (!Number.isFinite(clockTolerance) || clockTolerance < 0) {
    throw rules.invalidOption('clockTolerance', 'a number of seconds, 0 or more');
  }
  requireVoters(db, 'oidcAdapter', 'one code could be redeemed on several members at once');
  const storage = new Storage(db, rules.checkName(name), clockTolerance);
  return (model) => new (SPECIAL_ADAPTERS.get(model) ?? ModelAdapter)(model, storage);
}
