import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { freePorts } from '../../../../test/support/processes.js';

const HOST = '127.0.0.1';

/** Stands at `address` for the member that will listen on `port`, and records both directions. */
export async function recordingRelay(recording) {
  const front = await freePorts();
  const port = front + 1;
  const sockets = new Set();
  const tcp = createServer((near) => {
    const far = connect(port, HOST);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const chunks = [];
      recording.tcp.push(chunks);
      sockets.add(from);
      from.on('data', (chunk) => chunks.push(chunk)).on('error', () => to.destroy());
      from.pipe(to);
    }
  }).listen(front, HOST);

  // Each sender gets a socket of its own, so that answers come back this way too.
  const backs = new Map();
  const udp = createSocket('udp4').bind(front, HOST);
  const forward = (socket, bytes, toPort) => {
    recording.udp.push(bytes);
    socket.send(bytes, toPort, HOST, () => {});
  };
  udp.on('message', (bytes, sender) => {
    if (!backs.has(sender.port)) {
      const back = createSocket('udp4', (answer) => forward(udp, answer, sender.port));
      backs.set(sender.port, back.bind(0, HOST));
    }
    forward(backs.get(sender.port), bytes, port);
  });

  await Promise.all([once(tcp, 'listening'), once(udp, 'listening')]);
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    for (const closable of [tcp, udp, ...backs.values()]) closable.close();
  });
  return { address: `${HOST}:${front}`, port };
}
