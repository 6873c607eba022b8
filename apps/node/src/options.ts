import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { type Discovery, dnsDiscovery, staticDiscovery } from '@uncorded/discovery';
import { elbDiscovery } from '@uncorded/discovery-elb';
import type { Storage, StoreLimits } from '@uncorded/store';
import { resolveTuning, type TuningOptions } from '@uncorded/swim';
import type { DatagramTransport, LinkTransport } from '@uncorded/transport';
import { z } from 'zod';
import { DEFAULT_PORT, parseHostAndPort, parseLinkAddresses } from './addresses.js';
import { isAdvertisable } from './advertise.js';
import { messageOf, UncordedError } from './errors.js';
import { type Logger, type LogLevel, logLevels } from './logger.js';
import type { LinkLimits } from './member/limits.js';
import { labelSchema } from './member/profile.js';
import { checkTags, type Tags } from './member/tags.js';

export type Limits = StoreLimits & LinkLimits;

export type DiscoveryMethod =
  | { type: 'static'; options: Parameters<typeof staticDiscovery>[0] }
  | { type: 'dns'; options: Parameters<typeof dnsDiscovery>[0] }
  | { type: 'elb'; options: Parameters<typeof elbDiscovery>[0] };

export interface ServerOptions {
  /** For HTTP, links and UDP. `0` picks a free one. Default 8199. */
  port?: number;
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
  /** A folder that keeps its data and known peers across restarts. Default: memory only. */
  dataDir?: string;
  /** Makes what is stored in `dataDir` survive a power cut too. Default `false`. */
  fsync?: boolean;
  /** Keeps its data and known peers, in place of `dataDir`. */
  storage?: Storage;
  /** Serves the data and cluster routes under `/v1`. Default `false`. */
  api?: boolean;
  /** Serves those routes on this `host:port` or `:port`, and not on `port`. */
  apiBind?: string;
  /** Serves `/sets/…` and follows peers that run the original Uncorded. Default `true`. */
  legacy?: boolean;
  /** The least level that the default logger writes. Default `'info'`. */
  logLevel?: LogLevel;
  /** A logger like pino or bunyan, or `false`. Default: pino on standard output. */
  log?: Logger | false;
  /** Replaces UDP, or links over HTTP, or both. */
  transports?: { datagram?: DatagramTransport; link?: LinkTransport };
  /** The timing of failure detection: a `preset`, and any of SWIM's tuning on top of it. */
  swim?: TuningOptions;
  limits?: Partial<Limits>;
}

const count = z.int32().positive().optional();

function hasMethods(...names: string[]) {
  return (value: unknown) =>
    names.every((name) => typeof (value as Record<string, unknown> | null)?.[name] === 'function');
}

/** Runs a parser that throws as a step of a schema. */
function parsed<T>(parse: () => T, context: z.RefinementCtx, path: string[] = []): T {
  try {
    return parse();
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error), path });
    return z.NEVER;
  }
}

const hostSchema = z.string().transform((text, context) =>
  parsed(() => {
    if (isIP(text)) return text;
    const { host, port } = parseHostAndPort(text);
    if (port !== undefined) throw new Error('expected a host alone; the port goes in "port"');
    return host;
  }, context),
);

const advertiseSchema = z
  .string()
  .transform((text, context) => parsed(() => parseHostAndPort(text), context))
  .refine(
    ({ host, port }) => isAdvertisable(host) && port !== 0,
    'peers cannot reach a wildcard, a link-local address or port 0',
  );

const bindSchema = z.string().transform((text, context) =>
  parsed((): { host?: string; port: number } => {
    const hasHost = !/^:\d+$/.test(text);
    const { host, port } = parseHostAndPort(hasHost ? text : `localhost${text}`);
    if (port === undefined) throw new Error('expected host:port or :port');
    return hasHost ? { host, port } : { port };
  }, context),
);

function toDiscovery(given: unknown): Discovery {
  if (hasMethods('on', 'removeListener')(given)) return given as Discovery;
  const method = given as DiscoveryMethod | null;
  if (method?.type === 'static') return staticDiscovery(method.options);
  if (method?.type === 'dns') return dnsDiscovery(method.options);
  if (method?.type === 'elb') return elbDiscovery(method.options);
  throw new UncordedError('INVALID_OPTION', 'invalid cluster discovery method');
}

const limitsSchema = z.strictObject({
  maxKeyBytes: count,
  maxValueBytes: count,
  maxDepth: count,
  maxQueueBytes: z.int().positive().optional(),
  maxHelloBytes: count,
  helloTimeoutMs: count,
  maxPendingLinks: count,
  drainTimeoutMs: count,
} satisfies Record<keyof Limits, unknown>);

/** SWIM checks this again, but only once the sockets are open, which is too late to throw. */
const swimSchema = z
  .looseObject({})
  .transform((options, context) => parsed(() => resolveTuning(options), context));

const optionsSchema = z
  .strictObject({
    port: z.int().min(0).max(65_535).default(DEFAULT_PORT),
    listen: z.boolean().default(true),
    host: hostSchema.optional(),
    advertise: advertiseSchema.optional(),
    name: labelSchema.default(() => hostname() || 'localhost'),
    tags: z.unknown().default({}),
    cluster: labelSchema.default('uncorded'),
    join: z
      .union([z.string(), z.array(z.string())], 'expected an address or a list of them')
      .default([]),
    discovery: z.unknown().optional(),
    readyTimeout: z.int32().nonnegative().optional(),
    dataDir: z
      .string()
      .regex(/^[^\0]+$/, 'expected the path of a folder')
      .optional(),
    fsync: z.boolean().default(false),
    storage: z
      .custom<Storage>(hasMethods('load', 'write', 'close'), 'expected load(), write() and close()')
      .optional(),
    api: z.boolean().default(false),
    apiBind: bindSchema.optional(),
    legacy: z.boolean().default(true),
    logLevel: z.enum(logLevels).default('info'),
    log: z
      .custom<Logger | false>(
        (log) => log === false || hasMethods('info', 'warn', 'error')(log),
        'expected false, or a logger with info, warn and error',
      )
      .optional(),
    transports: z
      .strictObject({
        datagram: z.custom<DatagramTransport>(hasMethods('bind'), 'expected bind()').optional(),
        link: z.custom<LinkTransport>(hasMethods('listen'), 'expected listen()').optional(),
      })
      .default({}),
    swim: swimSchema.optional(),
    limits: limitsSchema.optional(),
  } satisfies Record<keyof ServerOptions, unknown>)
  .refine(({ dataDir, storage }) => dataDir === undefined || storage === undefined, {
    path: ['storage'],
    message: 'it replaces "dataDir", so give only one of them',
  })
  .refine(({ dataDir, fsync }) => dataDir !== undefined || !fsync, {
    path: ['fsync'],
    message: 'it needs "dataDir" (--data-dir)',
  })
  .transform(({ join, discovery, ...options }, context) => {
    const isOpaque = options.transports.link !== undefined;
    const isEmpty = Array.isArray(join) && join.length === 0;
    const seeds = isEmpty
      ? []
      : parsed(() => parseLinkAddresses(join, isOpaque), context, ['join']);
    const tags = parsed(() => checkTags(options.tags, options.name), context, ['tags']);
    return { ...options, seeds, tags, discovery: discovery ? toDiscovery(discovery) : undefined };
  });

export type Settings = z.output<typeof optionsSchema>;

/** Checks the options and fills in the defaults. Throws `INVALID_OPTION`, naming each wrong one. */
export function parseOptions(options: unknown = {}): Settings {
  const result = optionsSchema.safeParse(options);
  if (result.success) return result.data;
  throw new UncordedError('INVALID_OPTION', result.error.issues.flatMap(describeIssue).join(' '));
}

function describeIssue(issue: z.core.$ZodIssue): string[] {
  const quote = (path: PropertyKey[]) => JSON.stringify(path.join('.'));
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => `Unknown option ${quote([...issue.path, key])}.`);
  }
  const subject = issue.path.length > 0 ? `option ${quote(issue.path)}` : 'options';
  const problem = issue.message.replace(/^Invalid input: |\.$/g, '');
  return [`Invalid ${subject}: ${problem}.`];
}
