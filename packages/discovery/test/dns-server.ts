import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const TYPES = { 1: 'A', 28: 'AAAA', 33: 'SRV' };
const FAILURES = { SERVFAIL: 2, REFUSED: 5 };
const NXDOMAIN = 3;

const words = (...values) => Buffer.from(values.flatMap((value) => [value >> 8, value & 255]));
const encodeName = (name) =>
  Buffer.from([
    ...name
      .split('.')
      .filter(Boolean)
      .flatMap((label) => [label.length, ...Buffer.from(label)]),
    0,
  ]);
const encode = {
  A: (ip) => Buffer.from(ip.split('.').map(Number)),
  AAAA: (ip) => words(...ip.split(':').map((group) => Number.parseInt(group, 16))),
  SRV: ([target, port]) => Buffer.concat([words(0, 0, port), encodeName(target)]),
};

/** `zone` maps a name to `{ A, AAAA, SRV }`, 'SERVFAIL', 'REFUSED' or 'silence', and may be changed. */
export async function startDnsServer(zone = {}, port = 0) {
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  socket.on('message', (query, sender) => {
    const labels = [];
    let offset = 12;
    for (; query[offset] > 0; offset += query[offset] + 1) {
      labels.push(query.toString('latin1', offset + 1, offset + 1 + query[offset]));
    }
    const typeNumber = query.readUInt16BE(offset + 1);
    const type = TYPES[typeNumber];
    const entry = zone[labels.join('.').toLowerCase()];
    if (entry === 'silence') return;
    const status = FAILURES[entry] ?? (entry ? 0 : NXDOMAIN);
    const answers = (entry?.[type] ?? [])
      .map(encode[type])
      .map((data) => Buffer.concat([words(0xc00c, typeNumber, 1, 0, 30, data.length), data]));
    const header = words(query.readUInt16BE(0), 0x8580 | status, 1, answers.length, 0, 0);
    const reply = Buffer.concat([header, query.subarray(12, offset + 5), ...answers]);
    socket.send(reply, sender.port, sender.address);
  });
  await once(socket, 'listening');
  const servers = [`127.0.0.1:${socket.address().port}`];
  return { zone, servers, close: () => void socket.close() };
}
