import { createServer, type Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { createProxyServer } from 'http-proxy-3';

/** Stands in for nginx or a cloud's balancer. Each request goes to the next of the ports. */
export function createBalancer(ports: ReadonlySet<number>): Server {
  const proxy = createProxyServer({ xfwd: true });
  proxy.on('error', (_error, _request, client) => fail(client));
  proxy.on('proxyRes', (answer, _request, client) => answer.on('error', () => fail(client)));
  let turn = 0;
  const next = () => ({ target: `http://127.0.0.1:${[...ports][turn++ % ports.size]}` });

  return createServer((request, response) => {
    if (ports.size > 0) proxy.web(request, response, next());
    else fail(response);
  }).on('upgrade', (request, socket, head) => {
    if (ports.size > 0) proxy.ws(request, socket, head, next());
    else fail(socket);
  });
}

function fail(client: ServerResponse | Duplex | undefined): void {
  if (client instanceof ServerResponse && !client.headersSent) client.writeHead(502).end();
  else client?.destroy();
}
