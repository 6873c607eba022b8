import { randomBytes, randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { startMember } from './support/processes.js';

const TICK_MS = 20;
/** For each member in each tick. */
const DATAGRAMS = 20;
const CONNECTIONS = 3;
/** The flood ends here, even if the test has not. */
const MAX_TICKS = 2500;
/** Enough rounds of probes for a member that had gone deaf to be suspected and declared dead. */
const PROBES = 10;
const MAX_CONNECTIONS = 50;

/** What an idle connection says before it falls silent: nothing, half a request, or no hello. */
const OPENINGS = [
  '',
  'GET /healthz HTTP/1.1\r\nHost: 127.0',
  'GET /link HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: upgrade\r\nUpgrade: uncorded\r\n\r\n',
];

function startFlood(ports: number[]) {
  const udp = createSocket('udp4').bind(0, '127.0.0.1');
  const sockets = new Set();
  const flood = { ticks: 0 };
  const timer = setInterval(() => {
    if (++flood.ticks === MAX_TICKS) return clearInterval(timer);
    for (const port of ports) {
      for (let index = 0; index < DATAGRAMS; index++) {
        udp.send(randomBytes(randomInt(1, 1400)), port, '127.0.0.1');
      }
      for (let index = 0; index < CONNECTIONS; index++) {
        const socket = connect(port, '127.0.0.1').on('error', () => {});
        sockets.add(socket.on('close', () => sockets.delete(socket)).resume());
        socket.write(OPENINGS[index % OPENINGS.length]);
      }
    }
  }, TICK_MS);
  onTestFinished(() => {
    clearInterval(timer);
    udp.close();
    for (const socket of sockets) socket.destroy();
  });
  return flood;
}

/** The flood may push out a client's idle connection, so a request may have to be made again. */
const eventually = (request) => expect.poll(request, { interval: 100 });

test.each([
  ['without a secret', {}],
  ['with a secret', { UNCORDED_SECRET: randomBytes(32).toString('hex') }],
])(
  'a flood of junk and idle connections stops nothing, %s',
  { timeout: 120_000 },
  async (_, env) => {
    const start = (...args) =>
      startMember(['--limits', `maxConnections=${MAX_CONNECTIONS}`, ...args], env);
    const first = await start();
    const join = () => start('--join', first.address);
    const members = [first, ...(await Promise.all([join(), join()]))];
    const statsOf = (member) => member.get('/v1/stats');
    const allSeeEachOther = async () => {
      for (const member of members) {
        await eventually(async () => (await statsOf(member)).members.alive).toBe(members.length);
      }
    };
    const writesReplicate = async (key) => {
      for (const [index, writer] of members.entries()) {
        const path = `/v1/maps/flood/${key}${index}`;
        await eventually(async () => (await writer.put(path, index)).ok).toBe(true);
        for (const reader of members) await eventually(() => reader.get(path)).toBe(index);
      }
    };
    await allSeeEachOther();

    const before = await Promise.all(members.map(statsOf));
    const flood = startFlood(members.map(({ port }) => port));
    // More than either table of waiting connections holds.
    await expect.poll(() => flood.ticks).toBeGreaterThan(150);
    await writesReplicate('during');
    members.push(await join());
    await allSeeEachOther();
    await writesReplicate('joined');
    for (const [index, { swim }] of before.entries()) {
      await eventually(() => statsOf(members[index])).toSatisfy((now) => {
        const junk = now.swim.dropped.malformed + (now.trust.datagramsJunk ?? 0);
        return now.swim.probes >= swim.probes + PROBES && junk > 1000;
      });
    }

    expect(flood.ticks, 'the flood is still going on').toBeLessThan(MAX_TICKS);
    for (const { output } of members) {
      expect(output.stdout).toContain('"msg":"member alive"');
      expect(output.stdout).not.toContain('"msg":"member dead"');
      // A line for each datagram or connection would be a flood of its own.
      expect(output.stdout.split('\n').length).toBeLessThan(100);
    }
  },
);
