import { UncordedError } from '@uncorded/error';
import { silentLogger } from '@uncorded/log';
import type { MemberApi } from '@uncorded/member';
import { Member, parseLinkAddresses } from '@uncorded/member';
import type { Storage } from '@uncorded/store';
import type { SimulatedHost } from '@uncorded/transport/simulation';
import { checkOptions } from '../config/check-options.js';
import type { Settings } from '../config/schema.js';
import type { ServerOptions } from '../options.js';

const SERVER_OPTIONS = [
  'name',
  'tags',
  'cluster',
  'join',
  'readyTimeout',
  'waitForSeeds',
  'swim',
  'limits',
  'log',
] as const;

/** What `createServer` returns, less its HTTP server. */
export interface TestMember extends MemberApi {}

export interface TestMemberOptions extends Pick<ServerOptions, (typeof SERVER_OPTIONS)[number]> {
  /** In place of `dataDir`: a disk in memory, which a restart finds again. Default `false`. */
  disk?: boolean;
}

/** The checks of `createServer`, with no settings from the environment. */
export function checkMemberOptions({ disk = false, ...options }: TestMemberOptions): Settings {
  if (typeof disk !== 'boolean') {
    throw new UncordedError('INVALID_OPTION', 'The option "disk" must be true or false.');
  }
  refuseUnknown(options, [...SERVER_OPTIONS, 'disk'], 'A simulated member');
  return checkOptions(options);
}

export function refuseUnknown(options: object, known: readonly string[], subject: string): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const message = `${subject} has no option ${JSON.stringify(unknown)}. It takes: ${known.join(', ')}.`;
  throw new UncordedError('INVALID_OPTION', message);
}

export function startMember(host: SimulatedHost, settings: Settings, storage?: Storage): Member {
  const { name, tags, cluster, seeds, swim, limits } = settings;
  return new Member({
    clock: host.clock,
    random: host.random,
    log: settings.log || silentLogger,
    name,
    tags,
    cluster,
    seeds,
    swim,
    limits,
    storage,
    readyTimeoutMs: settings.readyTimeout,
    waitsForSeeds: settings.waitForSeeds,
    openNetwork: () => ({ datagram: host.datagram, link: host.link }),
    parseAddresses: (addresses) => parseLinkAddresses(addresses, false),
  });
}
