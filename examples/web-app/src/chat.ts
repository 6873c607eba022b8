import type { Server as HttpServer } from 'node:http';
import { createAdapter } from '@uncorded/integrations/socket.io';
import type { Db } from '@uncorded/node';
import { type Request, type RequestHandler, Router } from 'express';
import { Server as SocketServer } from 'socket.io';
import * as z from 'zod';
import { withinLimit } from './errors.js';

const message = z.object({
  id: z.uuid(),
  text: z.string('A message has 1 to 500 characters.').trim().min(1).max(500),
});

type Message = z.infer<typeof message> & { user: string; at: number };

/** A chat for those who are logged in, whichever process holds their socket. */
export function createChat(db: Db, http: HttpServer, session: RequestHandler) {
  const history = db.createMap<Message>('chat', { ttl: 10 * 60_000 });
  const online = db.createPresence('online');
  const limiter = db.createLimiter('chat', { limit: 10, window: 10_000 });
  const io = new SocketServer(http, {
    adapter: createAdapter(db),
    // Long polling would need the balancer to keep each browser on one process.
    transports: ['websocket'],
    // A browser leaves a frozen process after these two, which are 45 s by default.
    pingInterval: 2000,
    pingTimeout: 5000,
    // Browsers let a page of any origin open a WebSocket.
    allowRequest: ({ headers }, answer) =>
      answer(null, URL.parse(headers.origin ?? '')?.host === headers.host),
  });
  io.engine.use(session);
  io.use(({ request }, next) =>
    next((request as Request).session.user ? undefined : new Error('Log in first.')),
  );

  // Each process tells its own sockets, so a message shows even if the one that took it dies.
  history.watch(({ type, value }) => type === 'set' && io.local.emit('said', value));
  online.watch(() => io.local.emit('online', [...online.keys()]));

  io.on('connection', (socket) => {
    const request = socket.request as Request;
    const user = request.session.user!;
    socket.join([`user:${user}`, `session:${request.sessionID}`]);
    const latest = [...history.values()].sort((a, b) => a.at - b.at).slice(-50);
    socket.emit('welcome', { user, process: process.pid, history: latest });

    const presence = online.track(user);
    // A socket outlasts its request, and must end when the session expires.
    const check = () => request.session.reload((error) => error && socket.disconnect());
    const timer = setInterval(check, 10_000);
    socket.on('disconnect', () => {
      presence.leave();
      clearInterval(timer);
    });
  });

  // Messages come as requests, which get an answer and renew the session's cookie.
  const routes = Router().post('/', async (request, response) => {
    const { id, text } = message.parse(request.body);
    const user = request.session.user!;
    if (!history.has(id)) {
      withinLimit(await limiter.consume(user), 'Slow down.');
      history.set(id, { id, text, user, at: Date.now() });
    }
    await db.flush({ peers: 'majority' });
    response.json({});
  });
  return { io, routes };
}
