import { lookup } from 'node:dns/promises';
import type { Server as HttpServer } from 'node:http';
import { type HttpContext, MemberHttpServer } from '@uncorded/http-api';
import { BufferBudget, lazyHandler } from '@uncorded/http-api/internal';
import type { RefusalListener } from '@uncorded/links';
import { loadEncryption, type Network } from '@uncorded/links/internal';
import { defaultLogger, type Logger, silentLogger, ThrottledLog } from '@uncorded/log';
import { ignoringRejections } from '@uncorded/log/internal';
import { type Db, Member } from '@uncorded/member';
import { parseLinkAddresses } from '@uncorded/member/internal';
import { systemClock, systemRandom } from '@uncorded/transport';
import { hostOf } from '@uncorded/transport/internal';
import { dataFolders } from './data-folders.js';
import { withImplicitSecret } from './implicit-secret.js';
import { lazyOriginals } from './lazy-originals.js';
import { type ParsedOptions, parseOptions, type ServerOptions } from './options.js';
import { isOwnHost } from './own-host.js';
import { processWitness } from './process-witness.js';
import { followSignals } from './signals.js';
import { addressOf, type HttpServers, openSockets } from './sockets.js';

/** A member on real sockets. */
export interface Server extends Db {
  /** Where the HTTP API listens, once it does: the `apiBind` address, or else the member's port. */
  readonly apiAddress: string | undefined;
  /** For programs written for the original Uncorded. Closing it closes the whole member. */
  readonly _server: HttpServer;
}

/**
 * Starts a member and returns at once. It stops on `close()`, or with its process.
 * Throws `INVALID_OPTION` for a wrong option. A failure to listen or load rejects `ready`.
 */
export function createServer(options?: ServerOptions): Server {
  const settings = parseOptions(options);
  const { discovery, ports, seeds } = settings;
  const log =
    settings.log === false
      ? silentLogger
      : ignoringRejections(settings.log ?? defaultLogger(settings.logLevel));
  if (discovery || ports || seeds.length > 0) log.info({}, 'clustering enabled');
  else log.warn({}, 'clustering disabled: discovery method not specified');
  return startServer(settings, log);
}

export function startServer(settings: ParsedOptions, log: Logger): Server {
  const { name, tags, cluster, seeds, discovery, swim, limits, legacy, apiBind, transports } =
    settings;
  const { secrets, allow, token, allowedHosts, dataDir, voters, ports } = settings;
  const buffers = new BufferBudget(limits.maxHttpBufferBytes);
  const httpServer = (routes: Pick<HttpContext, 'api' | 'apiElsewhere' | 'legacy'>) =>
    new MemberHttpServer({
      log,
      limits,
      buffers,
      closeMember: () => member.close(),
      onRequest: lazyHandler(() => ({
        ...routes,
        log,
        token,
        allow,
        allowedHosts,
        advertisedHost: () => member.address && hostOf(member.address),
        admits: (ip) => member.admits(ip),
        publish: member.publish,
        subscribe: member.subscribe,
        presences: member.presences,
        quorum: member.quorum,
        sync: member.sync,
        limiters: member.limiters,
        store: member.store,
        atomic: member.atomic,
        closing: member.closing,
        hasCaughtUp: () => member.hasCaughtUp,
        isReady: () => member.isReady,
        isAmongVoters: () => member.isAmongVoters,
        members: () => member.members(),
        stats: () => member.stats(),
        health: () => member.health(),
        join: (addresses) => member.join(addresses),
        leave: () => member.leave(),
      })),
    });
  const api = apiBind && httpServer({ api: true, legacy: false });
  const apiElsewhere = api && (() => addressOf(api));
  const servers = { peering: httpServer({ api: settings.api && !api, apiElsewhere, legacy }), api };

  const folders = dataDir === undefined ? undefined : dataFolders(dataDir, settings, log);
  const member: Member = new Member({
    clock: systemClock,
    random: systemRandom,
    name,
    tags,
    log,
    cluster,
    application: settings.application,
    seeds,
    discovery,
    swim,
    limits,
    admission: {
      allow,
      isSecured: secrets.length > 0,
      resolver: { lookUp, isLazy: transports.link !== undefined },
    },
    storage: folders?.data ?? settings.storage,
    atomic:
      voters === undefined
        ? undefined
        : { voters, recoverAfterMs: settings.recoverAfter, storage: folders?.atomic },
    ports,
    readyTimeoutMs: settings.readyTimeout,
    waitsForSeeds: settings.waitForSeeds,
    isOwnHost,
    witness: settings.listen ? processWitness() : undefined,
    openNetwork: settings.listen
      ? (onRefusal) => openNetwork(settings, servers, log, onRefusal, () => member.hasCaughtUp)
      : undefined,
    followOriginals: legacy ? (store) => lazyOriginals(store, log) : undefined,
    parseAddresses: (addresses) =>
      parseLinkAddresses(addresses, transports.link !== undefined, ports),
  });
  const { closeOnSignals } = settings;
  const hasDuties = settings.listen || dataDir !== undefined || settings.storage !== undefined;
  if (closeOnSignals ?? hasDuties) followSignals(member, { alwaysCloses: closeOnSignals === true });
  return Object.defineProperties(member as Member & Server, {
    _server: { value: servers.peering },
    apiAddress: { get: () => addressOf(servers.api ?? servers.peering) },
  });
}

async function openNetwork(
  settings: ParsedOptions,
  servers: HttpServers,
  log: Logger,
  onRefusal: RefusalListener,
  isReady: () => boolean,
): Promise<Network> {
  const { secrets, cluster, limits } = settings;
  // Before it listens, so that no caller finds a port that takes no links.
  const encrypt = secrets.length > 0 ? await loadEncryption() : undefined;
  const network = await openSockets(settings, servers);
  if (!encrypt) return network;
  const clock = systemClock;
  const throttled = new ThrottledLog(log, clock);
  const secure = (plain: Network) =>
    encrypt(plain, { secrets, cluster, clock, limits, log: throttled, onRefusal });
  if (!settings.isSecretImplicit) return secure(network);
  return withImplicitSecret(network, { secure, isReady, hasRange: settings.ports !== undefined });
}

/** As a dial would, so /etc/hosts and search domains count. */
async function lookUp(name: string): Promise<string[]> {
  return (await lookup(name, { all: true })).map(({ address }) => address);
}
