import type { RequestListener } from 'node:http';
import type { HttpContext } from './context.js';

/** Loads the routes, and hono with them, at the first request. Links need neither. */
export function lazyHandler(createContext: () => HttpContext): RequestListener {
  let handler: RequestListener | undefined;
  return async (request, response) => {
    if (!handler) {
      const context = createContext();
      try {
        const { createHandler } = await import('./app.js');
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
