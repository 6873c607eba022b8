import { hostname } from 'node:os';
import { hasMethods } from '@uncorded/error/internal';
import { MAX_VOTERS } from '@uncorded/group/internal';
import type { Logger } from '@uncorded/log';
import { logLevels } from '@uncorded/log/internal';
import {
  checkTags,
  DEFAULT_PORT,
  faultOfLabel,
  parseLinkAddresses,
  withDefaults,
} from '@uncorded/member/internal';
import type { Storage } from '@uncorded/store';
import type { DatagramTransport, LinkTransport } from '@uncorded/transport';
import * as z from 'zod';
import {
  advertiseSchema,
  bindSchema,
  discoverySchema,
  hostSchema,
  parsed,
  swimSchema,
} from './checks.js';
import { discoveryForm, swimForm, tagsForm } from './compound-forms.js';
import * as forms from './forms.js';
import { limitShape } from './limits.js';
import { option, optionGroup } from './option.js';
import { portForm, portSchema, portsIn } from './port-range.js';
import type { ServerOptions } from './server-options.js';
import {
  hostNamesSchema,
  rangesSchema,
  readSecretFile,
  SECRETS_EXPECTED,
  secretsSchema,
  TOKEN_EXPECTED,
  tokenSchema,
} from './trust-checks.js';

const labelSchema = z.string().superRefine((text, context) => {
  const message = faultOfLabel(text);
  if (message) context.addIssue(message);
});

/** Every option, for code, flags, variables and files alike. */
export const optionShape = {
  port: option(portSchema.default(DEFAULT_PORT), {
    description: 'for HTTP, links and UDP; 0 picks a free one, and a range its first free one',
    form: portForm,
  }),
  closeOnSignals: option(z.boolean().optional(), {
    description: 'close on SIGTERM and SIGINT even if the application listens, or never',
  }),
  listen: option(z.boolean().default(true), { description: 'open sockets' }),
  host: option(hostSchema.optional(), {
    description: 'where to listen',
    form: forms.text('address'),
    commandDefault: '127.0.0.1',
  }),
  advertise: option(advertiseSchema.optional(), {
    description: 'the address that peers use',
    form: forms.text('host:port'),
  }),
  name: option(
    labelSchema.default(() => hostname() || 'localhost'),
    {
      description: 'a label for member lists',
      form: forms.text('name'),
    },
  ),
  tags: option(z.unknown().default({}), {
    description: 'strings that every member sees in its list',
    form: tagsForm,
  }),
  cluster: option(labelSchema.default('uncorded'), {
    description: 'members of another cluster are refused',
    form: forms.text('name'),
  }),
  join: option(
    z.union([z.string(), z.array(z.string())], 'expected an address or a list of them').default([]),
    { description: 'members to join', form: forms.list('addresses'), short: '-j' },
  ),
  discovery: option(discoverySchema.optional(), {
    description: 'finds peers by static, dns or elb',
    form: discoveryForm,
  }),
  readyTimeout: option(z.int32().nonnegative().optional(), {
    description: 'become ready after this long even if discovery fails or peers refuse',
    form: forms.duration,
  }),
  waitForSeeds: option(z.boolean().default(false), {
    description: 'never take a seed that cannot be reached for absent',
    form: forms.onOrOff,
  }),
  dataDir: option(
    z
      .string()
      .regex(/^[^\0]+$/, 'expected the path of a folder')
      .optional(),
    {
      description: 'keeps data and known peers across restarts',
      form: forms.folder,
    },
  ),
  fsync: option(z.boolean().optional(), {
    description: 'make stored writes survive a power cut',
    form: forms.onOrOff,
  }),
  storage: option(
    z
      .custom<Storage>(hasMethods('load', 'write', 'close'), 'expected load(), write() and close()')
      .optional(),
    { description: 'keeps data and known peers, in place of a folder' },
  ),
  voters: option(z.int().min(1).max(MAX_VOTERS).optional(), {
    description: 'turns atomic maps and leases on, with a group of this many voters',
    form: forms.wholeNumber(1),
  }),
  recoverAfter: option(z.int32().positive().optional(), {
    description: 'recover the atomic tier after this long with no majority, which may lose data',
    form: forms.duration,
  }),
  secret: option(secretsSchema.or(z.literal(false)).optional(), {
    description: 'encrypts and authenticates all traffic between members',
    form: { ...forms.list('secrets'), expected: SECRETS_EXPECTED },
    secret: true,
  }),
  secretFile: option(z.string().min(1, 'expected the path of a file').optional(), {
    description: 'holds the secrets, one on each line',
    form: { ...forms.text('file'), isPath: true },
  }),
  allow: option(rangesSchema.default([]), {
    description: 'CIDR ranges that may join without a secret, and use the API without a token',
    form: forms.list('ranges'),
  }),
  token: option(tokenSchema.or(z.literal(false)).optional(), {
    description: 'the bearer token for the HTTP API',
    form: { ...forms.text('token'), expected: TOKEN_EXPECTED },
    secret: true,
  }),
  allowedHosts: option(hostNamesSchema.default([]), {
    description: 'further names that HTTP requests may give as their Host',
    form: forms.list('names'),
  }),
  api: option(z.boolean().default(false), {
    description: 'serve the data and cluster routes',
    form: forms.onOrOff,
    commandDefault: true,
  }),
  apiBind: option(bindSchema.optional(), {
    description: 'serves the data and cluster routes here, and not on the peering port',
    form: forms.text('host:port'),
  }),
  legacy: option(z.boolean().optional(), {
    description: "serve and follow the original Uncorded's stream",
    form: forms.onOrOff,
  }),
  logLevel: option(z.enum(logLevels).default('info'), {
    description: 'the least level that the default logger writes',
    form: forms.logLevel,
  }),
  log: option(
    z
      .custom<Logger | false>(
        (log) => log === false || hasMethods('info', 'warn', 'error')(log),
        'expected false, or a logger with info, warn and error',
      )
      // The original took `null` for no logger of the application's own.
      .nullish(),
    { description: 'replaces the default logger' },
  ),
  transports: option(
    z
      .strictObject({
        datagram: z.custom<DatagramTransport>(hasMethods('bind'), 'expected bind()').optional(),
        link: z.custom<LinkTransport>(hasMethods('listen'), 'expected listen()').optional(),
      })
      .default({}),
    { description: 'replaces UDP, or links over HTTP, or both' },
  ),
  swim: option(swimSchema.optional(), {
    description: 'the timing of failure detection, such as preset=wan',
    form: swimForm,
  }),
  limits: optionGroup(limitShape, 'bounds on sizes and waits, such as maxValueBytes=1MiB'),
} satisfies Record<keyof ServerOptions, unknown>;

export const optionsSchema = z
  .strictObject(optionShape)
  .refine(({ voters, recoverAfter }) => recoverAfter === undefined || voters !== undefined, {
    path: ['recoverAfter'],
    message: 'it needs "voters"',
  })
  .refine(({ voters = 1, listen }) => voters === 1 || listen, {
    path: ['voters'],
    message: 'a member that does not listen meets nobody, so it must be 1',
  })
  .refine(({ dataDir, storage }) => dataDir === undefined || storage === undefined, {
    path: ['storage'],
    message: 'it replaces "dataDir", so give only one of them',
  })
  .refine(({ dataDir, fsync }) => dataDir !== undefined || !fsync, {
    path: ['fsync'],
    message: 'it needs "dataDir" (--data-dir)',
  })
  .refine(({ secret, secretFile }) => secret === undefined || secretFile === undefined, {
    path: ['secretFile'],
    message: 'it replaces "secret", so give only one of them',
  })
  .refine(
    ({ port, advertise, transports }) =>
      typeof port === 'number' || !(advertise?.port || transports.link || transports.datagram),
    { path: ['port'], message: 'a range goes with neither "transports" nor a port in "advertise"' },
  )
  .transform(({ join, secret, secretFile, fsync = true, ...options }, context) => {
    const isOpaque = options.transports.link !== undefined;
    const ports = typeof options.port === 'string' ? portsIn(options.port) : undefined;
    const isEmpty = Array.isArray(join) && join.length === 0;
    const seeds = isEmpty
      ? []
      : parsed(() => parseLinkAddresses(join, isOpaque, ports), context, ['join']);
    const tags = parsed(() => checkTags(options.tags, options.name), context, ['tags']);
    const secrets = secretFile
      ? parsed(() => readSecretFile(secretFile), context, ['secretFile'])
      : secret || [];
    const token = options.token || undefined;
    // The original's stream is plain text, and would show what the secret hides.
    const legacy = options.legacy ?? secrets.length === 0;
    // SWIM's tuning has the same setting.
    const limits = withDefaults({ maxMembers: options.swim?.maxMembers, ...options.limits });
    return { ...options, fsync, ports, seeds, tags, secrets, token, legacy, limits };
  });

export type Settings = z.output<typeof optionsSchema>;
