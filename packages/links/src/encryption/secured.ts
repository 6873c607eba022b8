import type { ThrottledLog } from '@uncorded/log';
import type { Clock } from '@uncorded/transport';
import type { RefusalListener } from '../admission/recent-refusals.js';
import {
  type EncryptionContext,
  type HandshakeLimits,
  type Network,
  newCounters,
} from './context.js';
import { encryptedDatagrams } from './encrypted-datagrams.js';
import { Keys } from './keys.js';
import { tlsLinks } from './tls-links.js';

export interface SecuredOptions {
  /** At least one. The first sends, and all are accepted. */
  readonly secrets: readonly string[];
  readonly cluster: string;
  readonly clock: Clock;
  readonly log: ThrottledLog;
  readonly limits: HandshakeLimits;
  /** Hears of each caller that is turned away. */
  readonly onRefusal?: RefusalListener;
}

export interface SecuredNetwork extends Network {
  stats(): Record<string, number>;
}

/** The same network, on which only holders of a secret are heard or understood. */
export function securedNetwork(network: Network, options: SecuredOptions): SecuredNetwork {
  const { secrets, cluster, clock, log, limits, onRefusal } = options;
  const keys = secrets.map((secret) => new Keys(secret, cluster));
  const context: EncryptionContext = {
    keys,
    clock,
    log,
    limits,
    onRefusal,
    counters: newCounters(),
  };
  return {
    ...network,
    datagram: encryptedDatagrams(network.datagram, context),
    link: tlsLinks(network.link, context),
    close: async () => network.close?.(),
    stats: () => ({ ...context.counters }),
  };
}
