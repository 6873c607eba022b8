import { type EncryptionContext, type Network, newCounters } from './context.js';
import { encryptedDatagrams } from './encrypted-datagrams.js';
import { Keys } from './keys.js';
import { tlsLinks } from './tls-links.js';

export interface SecuredOptions extends Omit<EncryptionContext, 'keys' | 'counters'> {
  /** At least one. The first sends, and all are accepted. */
  readonly secrets: readonly string[];
  readonly cluster: string;
}

export interface SecuredNetwork extends Network {
  stats(): Record<string, number>;
}

/** The same network, on which only holders of a secret are heard or understood. */
export function securedNetwork(network: Network, options: SecuredOptions): SecuredNetwork {
  const { secrets, cluster, ...shared } = options;
  const keys = secrets.map((secret) => new Keys(secret, cluster));
  const context: EncryptionContext = { ...shared, keys, counters: newCounters() };
  return {
    ...network,
    datagram: encryptedDatagrams(network.datagram, context),
    link: tlsLinks(network.link, context),
    close: async () => network.close?.(),
    stats: () => ({ ...context.counters }),
  };
}
