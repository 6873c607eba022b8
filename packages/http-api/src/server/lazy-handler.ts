import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { HttpContext } from '../context.js';

/** Loads the routes at the first request. Links do not need them. */
export function lazyHandler(createContext: () => HttpContext): RequestListener {
  let handler: RequestListener | undefined;
  const loadAndHandle = async (request: IncomingMessage, response: ServerResponse) => {
    const context = createContext();
    try {
      const { createHandler } = await import('../handler.js');
      handler ??= createHandler(context);
    } catch (err) {
      context.log.error({ err }, 'cannot load the HTTP routes');
      response.writeHead(500).end();
      return;
    }
    handler(request, response);
  };
  return (request, response) => (handler ?? loadAndHandle)(request, response);
}
