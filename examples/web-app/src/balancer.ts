import { createServer, type Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { createProxyServer } from 'http-proxy-3';

/** Stands in for nginx or a cloud's balancer. Each request goes to the next process that answers. */
export function createBalancer(targets: ReadonlySet<string>): Server {
  const silent = new Set<string>();
  setInterval(() => {
    for (const target of targets) {
      fetch(target, { method: 'HEAD', signal: AbortSignal.timeout(2000) }).then(
        () => silent.delete(target),
        () => silent.add(target),
      );
    }
  }, 1000);

  let turn = 0;
  function next(client: ServerResponse | Duplex, forward: (options: { target: string }) => void) {
    const answering = [...targets].filter((target) => !silent.has(target));
    if (answering.length > 0) forward({ target: answering[turn++ % answering.length]! });
    else fail(client);
  }

  const proxy = createProxyServer({ xfwd: true, proxyTimeout: 10_000 });
  proxy.on('error', (_error, _request, client) => fail(client));
  proxy.on('proxyRes', (answer, _request, client) => answer.on('error', () => fail(client)));
  return createServer((request, response) => {
    next(response, (options) => proxy.web(request, response, options));
  }).on('upgrade', (request, socket, head) => {
    next(socket, (options) => proxy.ws(request, socket, head, options));
  });
}

function fail(client: ServerResponse | Duplex | undefined): void {
  if (client instanceof ServerResponse && !client.headersSent) client.writeHead(502).end();
  else client?.destroy();
}
