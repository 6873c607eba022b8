import { UncordedError } from '@uncorded/error';
import { checkOptionNames } from '@uncorded/error/internal';
import { silentLogger } from '@uncorded/log';
import type { Db } from '@uncorded/member';
import { CONDITIONS, SimulatedCluster } from '@uncorded/member/internal';
import { type Conditions, SimulatedNetwork } from '@uncorded/transport/simulation';
import { checkOptions } from './config/check-options.js';
import type { ServerOptions } from './options.js';

const SERVER_OPTIONS = [
  'name',
  'tags',
  'cluster',
  'join',
  'readyTimeout',
  'waitForSeeds',
  'voters',
  'recoverAfter',
  'swim',
  'limits',
  'log',
] as const;

/** What `createServer` returns, less its HTTP server. */
export interface TestMember extends Db {}

export interface TestMemberOptions extends Pick<ServerOptions, (typeof SERVER_OPTIONS)[number]> {
  /** In place of `dataDir`: a disk in memory, which a restart finds again. Default `false`. */
  disk?: boolean;
}

export interface ClusterOptions extends Conditions {
  /** How many members it starts with. Default 3. */
  size?: number;
  /** The same seed and the same calls give the same run. Default 1. */
  seed?: number | string;
  /** For every member, later ones too. */
  member?: TestMemberOptions;
}

export type TestCluster = SimulatedCluster<TestMemberOptions>;

/** Starts real members on a simulated network, and resolves once they have formed a cluster. */
export async function createCluster(options: ClusterOptions = {}): Promise<TestCluster> {
  checkOptionNames(options, ['size', 'seed', 'member', ...CONDITIONS]);
  const { size = 3, seed = 1, member = {}, ...conditions } = options;
  if (!Number.isInteger(size) || size < 0) {
    throw new UncordedError('INVALID_OPTION', 'The option "size" must be a whole number.');
  }
  const cluster = new SimulatedCluster(
    new SimulatedNetwork({ seed, ...conditions }),
    member,
    settingsOf,
  );
  for (let count = 0; count < size; count++) cluster.add();
  await cluster.converge();
  return cluster;
}

/** The checks of `createServer`, with no settings from the environment. */
function settingsOf({ disk = false, ...options }: TestMemberOptions, running: string[]) {
  if (typeof disk !== 'boolean') {
    throw new UncordedError('INVALID_OPTION', 'The option "disk" must be true or false.');
  }
  checkOptionNames(options, [...SERVER_OPTIONS, 'disk']);
  const settings = checkOptions(options);
  const { name, tags, cluster, swim, limits, voters } = settings;
  return {
    name,
    tags,
    cluster,
    swim,
    limits,
    log: settings.log || silentLogger,
    seeds: options.join === undefined ? running : settings.seeds,
    readyTimeoutMs: settings.readyTimeout,
    atomic: voters === undefined ? undefined : { voters, recoverAfterMs: settings.recoverAfter },
    waitsForSeeds: settings.waitForSeeds,
  };
}
