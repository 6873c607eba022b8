import type { Discovery, dnsDiscovery, staticDiscovery } from '@uncorded/discovery';
import type { elbDiscovery } from '@uncorded/discovery-elb';
import type { LogLevel } from '@uncorded/log';
import type { CustomLogger } from '@uncorded/log/internal';
import type { Limits, Tags } from '@uncorded/member';
import type { Storage } from '@uncorded/store';
import type { TuningOptions } from '@uncorded/swim';
import type { DatagramTransport, LinkTransport } from '@uncorded/transport';

export type DiscoveryMethod =
  | { type: 'static'; options: Parameters<typeof staticDiscovery>[0] }
  | { type: 'dns'; options: Parameters<typeof dnsDiscovery>[0] }
  | { type: 'elb'; options: Parameters<typeof elbDiscovery>[0] };

export interface ServerOptions {
  /**
   * For HTTP, links and UDP. `0` picks a free one. Default 8199. With a range such as `'8199-8214'`
   * it takes the first that is free, and joins the members on the others.
   */
  port?: number | string;
  /**
   * By default it closes before a signal ends the process, and retires if the application listens for
   * SIGTERM or SIGINT. With `true` it closes then too, and with `false` it leaves signals alone.
   */
  closeOnSignals?: boolean;
  /** `false` opens no socket and keeps no process alive. */
  listen?: boolean;
  /** Where to listen. Default: all interfaces. */
  host?: string;
  /** The `host:port`, or just the host, that peers use. Default: worked out. */
  advertise?: string;
  /** Shown in member lists, and need not be unique. Default: the host name. */
  name?: string;
  /** Strings that every member sees in its list. With the name, up to 1,024 bytes. */
  tags?: Readonly<Tags>;
  /** Members of another cluster are refused. Default `'uncorded'`. */
  cluster?: string;
  /** Seeds, each `host:port`, a host or a URL. They are retried for ever. */
  join?: string | readonly string[];
  /** Finds peers: an emitter of `peer-added` and `peer-removed`, or a built-in one by its name. */
  discovery?: Discovery | DiscoveryMethod;
  /** Becomes ready after this many milliseconds even if peers refuse it. Default: it waits. */
  readyTimeout?: number;
  /** Never takes a seed that it cannot reach for absent, so it waits for it. Default `false`. */
  waitForSeeds?: boolean;
  /** A folder that keeps its data and known peers across restarts. Default: memory only. */
  dataDir?: string;
  /** Makes what is stored in `dataDir` survive a power cut too. Default `true`. */
  fsync?: boolean;
  /** Keeps its data and known peers, in place of `dataDir`. */
  storage?: Storage;
  /** 1 to 7. Turns atomic maps and leases on: how many members found their group, and the size that it keeps. */
  voters?: number;
  /** After this many milliseconds with no majority, `voters` members recover by themselves. Default: never. */
  recoverAfter?: number;
  /**
   * Encrypts and authenticates all traffic between members. Of a list, the first sends and all are accepted.
   * Default: `UNCORDED_SECRET`, or the file that `UNCORDED_SECRET_FILE` names. `false` says that there is none.
   */
  secret?: string | readonly string[] | false;
  /** A file with one secret on each line, in place of `secret`. */
  secretFile?: string;
  /** CIDR ranges that may join without a secret, and use the API without a token. */
  allow?: string | readonly string[];
  /**
   * The bearer token for every HTTP route but `/`, `/healthz` and `/readyz`. Default: `UNCORDED_TOKEN`.
   * With none, or `false`, the API answers only loopback and `allow`.
   */
  token?: string | false;
  /** Further names that HTTP requests may give as their `Host`. */
  allowedHosts?: string | readonly string[];
  /** Serves the data and cluster routes under `/v1`. Default `false`. */
  api?: boolean;
  /** Serves those routes on this `host:port` or `:port`, and not on `port`. */
  apiBind?: string;
  /** Serves `/sets/…` and follows peers that run the original Uncorded. Default: `true` without a secret. */
  legacy?: boolean;
  /** The least level that the default logger writes. Default `'info'`. */
  logLevel?: LogLevel;
  /** A logger like pino or bunyan, or `false`. Default: pino on standard output. */
  log?: CustomLogger | false;
  /** Replaces UDP, or links over HTTP, or both. */
  transports?: { datagram?: DatagramTransport; link?: LinkTransport };
  /** The timing of failure detection: a `preset`, and any of SWIM's tuning on top of it. */
  swim?: TuningOptions;
  limits?: Partial<Limits>;
}
