import { isIP } from 'node:net';
import { type Discovery, dnsDiscovery, staticDiscovery } from '@uncorded/discovery';
import { elbDiscovery } from '@uncorded/discovery-elb';
import { messageOf } from '@uncorded/error';
import { hasMethods } from '@uncorded/error/internal';
import { parseHostAndPort } from '@uncorded/member/internal';
import { resolveTuning } from '@uncorded/swim';
import * as z from 'zod';
import { isAdvertisable } from '../advertise.js';
import type { DiscoveryMethod } from './server-options.js';

/** Programs written for the original Uncorded compare this message. */
export const INVALID_METHOD = 'invalid cluster discovery method';

/** Runs a parser that throws as a step of a schema. */
export function parsed<T>(parse: () => T, context: z.RefinementCtx, path: string[] = []): T {
  try {
    return parse();
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error), path });
    return z.NEVER;
  }
}

export const hostSchema = z.string().transform((text, context) =>
  parsed(() => {
    if (isIP(text)) return text;
    const { host, port } = parseHostAndPort(text);
    if (port !== undefined) throw new Error('expected a host alone; the port goes in "port"');
    return host;
  }, context),
);

export const advertiseSchema = z
  .string()
  .transform((text, context) => parsed(() => parseHostAndPort(text), context))
  .refine(
    ({ host, port }) => isAdvertisable(host) && port !== 0,
    'peers cannot reach a wildcard, a link-local address or port 0',
  );

export const bindSchema = z.string().transform((text, context) =>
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
  throw new Error(INVALID_METHOD);
}

export const discoverySchema = z
  .unknown()
  .transform((given, context) => (given ? parsed(() => toDiscovery(given), context) : undefined));

/** SWIM checks this again, but only once the sockets are open, which is too late to throw. */
export const swimSchema = z
  .looseObject({})
  .transform((options, context) => parsed(() => resolveTuning(options), context));
