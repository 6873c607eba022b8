import assert from 'node:assert/strict';
import type { LinkTransport } from '../contracts.js';
import { seededRandom } from '../random.js';
import {
  type Check,
  type CheckOptions,
  NONSENSE_ADDRESSES,
  type Trial,
  toChecks,
} from './check.js';
import { type End, LinkBench, neverAborted } from './link-bench.js';

/** More than the buffers of any system hold for one connection. */
const MAX_UNREAD_BYTES = 64 * 1024 * 1024;
const BLOCK_BYTES = 64 * 1024;

/** `create` returns a new transport at each call. All must be able to reach each other. */
export function linkChecks(
  create: () => LinkTransport | Promise<LinkTransport>,
  options: CheckOptions = {},
): Check[] {
  return toChecks(CHECKS, (trial) => new LinkBench(create, trial), options);
}

const sample = (seed: number, sizeBytes = 32) => Buffer.from(seededRandom(seed).bytes(sizeBytes));

async function receives(end: End, expected: Buffer): Promise<void> {
  const actual = await end.read(expected.length);
  const message = `Sent ${expected.length} bytes, but the ${actual.length} that arrived differ.`;
  assert.ok(actual.equals(expected), message);
}

async function exchange(a: End, b: End, sizeBytes?: number): Promise<void> {
  a.link.write(sample(1, sizeBytes));
  b.link.write(sample(2, sizeBytes));
  await Promise.all([receives(b, sample(1, sizeBytes)), receives(a, sample(2, sizeBytes))]);
}

const CHECKS: Record<string, (bench: LinkBench, trial: Trial) => Promise<void>> = {
  async 'a dial is accepted once, and carries bytes both ways'(bench) {
    const { a, b, dialled, accepted } = await bench.connect();
    await exchange(dialled, accepted);
    assert.deepEqual([a.accepted.length, b.accepted.length], [0, 1]);
    assert.match(b.accepted[0]!.from, /./, '`from` is empty.');
  },

  async 'an endpoint reaches itself'(bench) {
    const a = await bench.listen();
    await exchange(await bench.dial(a, a), await bench.accepted(a));
  },

  async 'bytes written at once by either side wait for a late reader'(bench, trial) {
    const [a, b] = [await bench.listen(), await bench.listen((link) => link.write(sample(1)))];
    const dialled = await bench.dial(a, b);
    dialled.link.write(sample(2));
    await trial.quiet();
    await receives(dialled, sample(1));
    await receives(await bench.accepted(b), sample(2));
  },

  async 'many small writes arrive in order'(bench) {
    const { dialled, accepted } = await bench.connect();
    const writes = Array.from({ length: 1000 }, (_, index) => sample(index, 1 + (index % 40)));
    for (const bytes of writes) dialled.link.write(bytes);
    await receives(accepted, Buffer.concat(writes));
  },

  async 'large writes cross both ways at once'(bench) {
    const { dialled, accepted } = await bench.connect();
    await exchange(dialled, accepted, 4 * 1024 * 1024);
  },

  async 'a writer may reuse its buffer once the write has called back'(bench, trial) {
    const { dialled, accepted } = await bench.connect();
    const buffer = sample(1);
    await new Promise((resolve) => dialled.link.write(buffer, resolve));
    buffer.fill(0);
    await trial.quiet();
    await receives(accepted, sample(1));
  },

  async 'a reader that stops holds the writer back, and loses nothing'(bench, trial) {
    for (const [writer, reader] of await bench.bothWays()) {
      const blocks: Buffer[] = [];
      const hasRoom = () => blocks.length * BLOCK_BYTES < MAX_UNREAD_BYTES;
      const fill = () => {
        do blocks.push(Buffer.alloc(BLOCK_BYTES, `${blocks.length},`));
        while (writer.link.write(blocks.at(-1)) && hasRoom());
      };
      const refill = () => hasRoom() && fill();
      writer.link.on('drain', refill);
      fill();
      for (let seen = 0; seen < blocks.length; await trial.quiet()) seen = blocks.length;
      assert.ok(hasRoom(), `It took ${MAX_UNREAD_BYTES} bytes that nobody read.`);
      writer.link.off('drain', refill);
      await receives(reader, Buffer.concat(blocks));
      await trial.until("the writer's 'drain'", () => !writer.link.writableNeedDrain);
    }
  },

  async 'links between the same endpoints stay apart'(bench) {
    const { a, b, dialled, accepted } = await bench.connect();
    const second = await bench.dial(a, b);
    const secondAccepted = await bench.accepted(b, 1);
    dialled.link.end(sample(3));
    await receives(accepted, sample(3));
    await accepted.closes();
    await exchange(second, secondAccepted);
  },

  async 'end delivers all that was written, then closes both sides'(bench) {
    for (const [near, far] of await bench.bothWays()) {
      near.link.end(sample(1, 1024 * 1024));
      await receives(far, sample(1, 1024 * 1024));
      await far.closes();
      await near.closes();
    }
  },

  async 'destroy closes the other side'(bench) {
    for (const [near, far] of await bench.bothWays()) {
      near.link.destroy();
      await far.closes();
    }
  },

  async 'a dial to where nothing listens rejects with ECONNREFUSED'(bench) {
    const [a, gone] = [await bench.listen(), await bench.listen()];
    await gone.endpoint.close();
    await assert.rejects(bench.dial(a, gone), { code: 'ECONNREFUSED' });
  },

  async 'a dial to a nonsense address rejects'(bench) {
    const { endpoint } = await bench.listen();
    for (const address of NONSENSE_ADDRESSES) {
      await assert.rejects(endpoint.dial(address, neverAborted()));
    }
  },

  async 'a dial that is already aborted rejects, and connects nothing'(bench, trial) {
    const [a, b] = [await bench.listen(), await bench.listen()];
    await assert.rejects(bench.dial(a, b, AbortSignal.abort()));
    await trial.quiet();
    assert.equal(b.accepted.length, 0, 'The link was accepted.');
  },

  async 'an abort during a dial rejects it, and leaves no link open'(bench, trial) {
    const [a, b] = [await bench.listen(), await bench.listen()];
    const controller = new AbortController();
    const dial = bench.dial(a, b, controller.signal);
    controller.abort();
    await assert.rejects(dial);
    await trial.quiet();
    for (const { end } of b.accepted) await end.closes();
  },

  async 'an abort after a dial does not harm the link'(bench, trial) {
    const controller = new AbortController();
    const { dialled, accepted } = await bench.connect(controller.signal);
    controller.abort();
    await trial.quiet();
    await exchange(dialled, accepted);
  },

  async 'closing an endpoint closes its links, dialled and accepted'(bench) {
    for (const side of ['a', 'b'] as const) {
      const connection = await bench.connect();
      await connection[side].endpoint.close();
      await connection.dialled.closes();
      await connection.accepted.closes();
    }
  },

  async 'closing an endpoint rejects its dials, now and later'(bench) {
    const [a, b] = [await bench.listen(), await bench.listen()];
    await Promise.all([assert.rejects(bench.dial(a, b)), a.endpoint.close()]);
    await assert.rejects(bench.dial(a, b));
  },

  async 'close may be called twice'(bench) {
    const { endpoint } = (await bench.connect()).b;
    await Promise.all([endpoint.close(), endpoint.close()]);
    await endpoint.close();
  },
};
