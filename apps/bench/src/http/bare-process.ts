// The least that Node can do to answer with a document.

import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { LOOPBACK } from '../harness/ports.js';
import { documentFor } from '../harness/workload.js';

const body = JSON.stringify(documentFor(0));
const headers = { 'content-type': 'application/json', 'content-length': body.length };
const server = createServer((_request, response) => response.writeHead(200, headers).end(body));
server.listen(0, LOOPBACK, () =>
  console.log(`${LOOPBACK}:${(server.address() as AddressInfo).port}`),
);
