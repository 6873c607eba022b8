import { expect, onTestFinished, test } from 'vitest';
import { requireProgram } from '../../../../test/support/programs.js';
import { Namespace } from '../../src/harness/namespace.js';
import { outputOf } from '../../src/harness/program.js';

const SEND_300_AND_TWICE_5000_BYTES = `
  const udp = dgram.createSocket('udp4').on('message', () => udp.close());
  udp.bind(1, '127.0.0.1', () => udp.send(Buffer.alloc(300), 1, '127.0.0.1'));
  const echo = net.createServer((socket) => socket.pipe(socket)).listen(1, '127.0.0.1', () => {
    net.connect(1, '127.0.0.1').end(Buffer.alloc(5000)).resume().on('close', () => echo.close());
  });`;

test('a namespace counts exactly the payload of UDP and TCP', async () => {
  requireProgram('nft', 'nftables');
  requireProgram('ip', 'iproute2');
  const namespace = await Namespace.create();
  onTestFinished(() => namespace.close());
  await outputOf(namespace.inside([process.execPath, '-e', SEND_300_AND_TWICE_5000_BYTES]));
  expect(await namespace.payloadBytes()).toBe(10_300);
});
