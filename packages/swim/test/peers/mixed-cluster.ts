import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { udp } from '@uncorded/transport-udp';
import { expect, onTestFinished } from 'vitest';
import { requireProgram } from '../../../../test/support/programs.js';
import { tarantoolCodec } from '../../src/codec/tarantool.js';
import { createSwim } from '../../src/index.js';

// Members of both kinds have one shape here: `sees(other)` is the last that one heard of another.

const program = requireProgram('tarantool', 'tarantool');
const script = fileURLToPath(new URL('instance.lua', import.meta.url));

function journal() {
  const events = [];
  const about = ({ id }) => events.filter((event) => event.id === id);
  return {
    events,
    sees: (other) => about(other).at(-1),
    statusesOf: (other) => about(other).map(({ status }) => status),
  };
}

export async function startTarantool({ id = randomUUID(), port = 0 } = {}) {
  const child = spawn(program, [script, id, String(port)]);
  const ended = once(child, 'close');
  const crash = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  onTestFinished(async () => {
    await crash();
    // Tarantool logs each datagram that it refuses.
    expect(log).toBe('');
  });
  const { events, ...view } = journal();
  createInterface(child.stdout).on('line', (line) => {
    const event = JSON.parse(line);
    events.push({ ...event, status: event.status.replace('suspected', 'suspect') });
  });
  await expect.poll(() => view.sees({ id })).toBeDefined();
  const tell = (...command) => child.stdin.write(`${JSON.stringify(command)}\n`);
  return {
    ...view,
    id,
    address: view.sees({ id }).address,
    join: (seed) => tell('join', seed.address),
    setPayload: (text) => tell('setPayload', text),
    quit: () => tell('quit'),
    crash,
  };
}

/** A member of ours on a plain `udp()`. It keeps what arrives, and can be cut off from an address. */
export async function startOurs({ id = randomUUID(), port = 0 } = {}) {
  const cut = new Set();
  const received = [];
  const transport = {
    async bind(receive) {
      const endpoint = await udp({ host: '127.0.0.1', port }).bind((bytes, from) => {
        if (cut.has(from)) return;
        received.push({ bytes, from });
        receive(bytes, from);
      });
      return { ...endpoint, send: (bytes, to) => cut.has(to) || endpoint.send(bytes, to) };
    },
  };
  const swim = await createSwim({ id, transport, codec: tarantoolCodec(), probeIntervalMs: 300 });
  onTestFinished(() => swim.close());
  const { events, ...view } = journal();
  const note = (member) =>
    events.push({ ...member, payload: Buffer.from(member.payload ?? []).toString() });
  note(swim.self);
  swim.on('member', note);
  const format = tarantoolCodec().open({ cluster: '', address: swim.self.address });
  return {
    ...view,
    id,
    address: swim.self.address,
    join: (seed) => swim.join(seed.address),
    setPayload: (text) => swim.setPayload(Buffer.from(text)),
    quit: () => swim.leave(),
    crash: () => swim.close(),
    swim,
    cutOffFrom: (other) => cut.add(other.address),
    received: () =>
      received.map(({ bytes, from }) => ({ ...format.decode(bytes), from, size: bytes.length })),
  };
}

export async function allSee(observers, member, expected) {
  await expect
    .poll(() => observers.map((observer) => observer.sees(member)))
    .toMatchObject(observers.map(() => expected));
}

export async function formCluster(...starts) {
  const members = await Promise.all(starts.map((start) => start()));
  for (const member of members.slice(1)) await member.join(members[0]);
  for (const member of members) {
    await allSee(members, member, { status: 'alive', address: member.address });
  }
  return members;
}
