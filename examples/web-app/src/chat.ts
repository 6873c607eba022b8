import type { Server as HttpServer } from 'node:http';
import { createAdapter } from '@uncorded/integrations/socket.io';
import type { Db } from '@uncorded/node';
import type { Request, RequestHandler } from 'express';
import { Server as SocketServer } from 'socket.io';
import * as z from 'zod';

const line = z.string().trim().min(1).max(500);

/** A chat for those who are logged in, whichever process holds their socket. */
export function createChat(db: Db, http: HttpServer, session: RequestHandler): SocketServer {
  const history = db.createExpiringSet<{ user: string; text: string; at: number }>('chat', {
    ttl: 10 * 60_000,
  });
  const linesSent = db.createCounters('chat-lines', { window: 10_000 });
  const io = new SocketServer(http, {
    adapter: createAdapter(db),
    // Long polling would need the balancer to keep each browser on one process.
    transports: ['websocket'],
    maxHttpBufferSize: 4096,
    // Browsers let a page of any origin open a WebSocket.
    allowRequest: ({ headers }, answer) =>
      answer(null, URL.parse(headers.origin ?? '')?.host === headers.host),
  });
  io.engine.use(session);
  io.use(({ request }, next) =>
    next((request as Request).session.user ? undefined : new Error('Log in first.')),
  );

  io.on('connection', (socket) => {
    const request = socket.request as Request;
    const user = request.session.user!;
    socket.join([`user:${user}`, `session:${request.sessionID}`]);
    const latest = [...history.values()].sort((a, b) => a.at - b.at).slice(-50);
    socket.emit('welcome', { process: process.pid, history: latest });

    // A socket outlasts its request, so the session is checked again: for each message, and while idle.
    const ifLoggedIn = (next?: () => void) =>
      request.session.reload((error) => (error ? socket.disconnect() : next?.()));
    socket.use((_message, next) => ifLoggedIn(next));
    const timer = setInterval(ifLoggedIn, 10_000);
    socket.on('disconnect', () => clearInterval(timer));
    socket.on('say', (input) => {
      const { data: text } = line.safeParse(input);
      if (!text) socket.emit('refused', 'A message has 1 to 500 characters.');
      else if (linesSent.increment(user).count > 20) socket.emit('refused', 'Slow down.');
      else io.emit('said', history.add({ user, text, at: Date.now() }).doc);
    });
  });
  return io;
}
