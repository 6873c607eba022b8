import type { RequestListener } from 'node:http';
import { levelStorage } from '@uncorded/storage-level';
import type { Storage } from '@uncorded/store';
import { systemClock, systemRandom } from '@uncorded/transport';
import { parseLinkAddresses } from './addresses.js';
import type { HttpContext } from './http/context.js';
import { defaultLogger, type Logger, silentLogger } from './logger.js';
import { Member } from './member/member.js';
import type { Server } from './member/server-api.js';
import { ThrottledLog } from './member/throttled-log.js';
import { parseOptions, type ServerOptions, type Settings } from './options.js';
import { openSockets } from './sockets.js';

/**
 * Starts a member and returns at once. It installs no signal handler: call `close()` to stop it.
 * Throws `INVALID_OPTION` for a wrong option. A failure to listen or load rejects `ready`.
 */
export function createServer(options?: ServerOptions): Server {
  const settings = parseOptions(options);
  const { name, tags, cluster, seeds, swim, limits, api, transports } = settings;
  const log = settings.log === false ? silentLogger : (settings.log ?? defaultLogger());
  const onRequest = lazyHandler(() => ({
    api,
    log,
    store: member.store,
    closing: member.closing,
    isReady: () => member.isReady,
    members: () => member.members(),
    stats: () => member.stats(),
  }));
  const member: Member = new Member({
    clock: systemClock,
    random: systemRandom,
    name,
    tags,
    log,
    cluster,
    seeds,
    swim,
    limits,
    storage: chooseStorage(settings, log),
    readyTimeoutMs: settings.readyTimeout,
    openNetwork: settings.listen ? () => openSockets(settings, onRequest, log) : undefined,
    parseAddresses: (addresses) => parseLinkAddresses(addresses, transports.link !== undefined),
  });
  return member;
}

function chooseStorage({ dataDir, fsync, storage }: Settings, log: Logger): Storage | undefined {
  if (dataDir === undefined) return storage;
  const throttled = new ThrottledLog(log, systemClock);
  return levelStorage({
    path: dataDir,
    sync: fsync,
    onRecovery: (reason) =>
      throttled.warn(reason, { dataDir, reason }, 'recovered the data folder'),
  });
}

/** Loads the routes, and hono with them, at the first request. Links need neither. */
function lazyHandler(createContext: () => HttpContext): RequestListener {
  let handler: RequestListener | undefined;
  return async (request, response) => {
    if (!handler) {
      const context = createContext();
      try {
        const { createHandler } = await import('./http/app.js');
        handler ??= createHandler(context);
      } catch (err) {
        context.log.error({ err }, 'cannot load the HTTP routes');
        response.writeHead(500).end();
        return;
      }
    }
    handler(request, response);
  };
}
