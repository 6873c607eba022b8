import type { Server as HttpServer } from 'node:http';
import { createAdapter } from '@uncorded/integrations/socket.io';
import type { Db } from '@uncorded/node';
import { type Request, type RequestHandler, Router } from 'express';
import { Server as SocketServer } from 'socket.io';
import * as z from 'zod';
import { withinLimit } from './errors.js';

const messageText = z.string('A message has 1 to 500 characters.').trim().min(1).max(500);

type Message = { id: string; user: string; text: string; at: number };

/** A chat for those who are logged in, whichever process holds their socket. */
export function createChat(db: Db, http: HttpServer, session: RequestHandler) {
  const history = db.createMap<Message>('chat', { ttl: 10 * 60_000 });
  const online = db.createPresence('online');
  const limiter = db.createLimiter('chat', { limit: 10, window: 10_000 });
  const io = new SocketServer(http, {
    adapter: createAdapter(db),
    // A browser leaves a frozen process after these two, which are 45 s by default.
    pingInterval: 2000,
    pingTimeout: 5000,
    // Browsers let a page of any origin open a WebSocket.
    allowRequest: ({ headers }, answer) =>
      answer(null, URL.parse(headers.origin ?? '')?.host === headers.host),
  });
  io.engine.use(session);

  // Each process tells its own sockets, so a message shows even if the one that took it dies.
  history.watch(({ type, value }) => type === 'set' && io.local.emit('said', [value]));
  online.watch(() => io.local.emit('online', [...online.keys()]));

  io.on('connection', (socket) => {
    const { session } = socket.request as Request;
    socket.emit('user', session.user, process.pid);
    if (!session.user) return void socket.disconnect();
    socket.emit('said', [...history.values()].sort((a, b) => a.at - b.at).slice(-50));

    const presence = online.track(session.user);
    // A socket outlasts its request, and must end with its session. The read is local, and so cheap.
    const timer = setInterval(() => session.reload((error) => error && socket.conn.close()), 1000);
    socket.on('disconnect', () => {
      presence.leave();
      clearInterval(timer);
    });
  });

  // Messages come as requests, which get an answer and renew the session's cookie.
  const routes = Router().put('/:id', async ({ params, body, session }, response) => {
    const id = z.uuid().parse(params.id);
    const text = messageText.parse(body?.text);
    if (!history.has(id)) {
      withinLimit(await limiter.consume(session.user!), 'Slow down.');
      history.set(id, { id, user: session.user!, text, at: Date.now() });
    }
    await db.flush({ peers: 'majority' });
    response.json({});
  });
  return { io, routes };
}
