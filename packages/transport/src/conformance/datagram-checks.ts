import assert from 'node:assert/strict';
import { isUint8Array } from 'node:util/types';
import type { DatagramTransport, Endpoint } from '../contracts.js';
import { seededRandom } from '../random.js';
import {
  type Check,
  type CheckOptions,
  NONSENSE_ADDRESSES,
  type Trial,
  toChecks,
} from './check.js';

interface Station {
  readonly endpoint: Endpoint;
  readonly inbox: { bytes: Uint8Array; from: string }[];
}

/** `create` returns a new transport at each call. All must be able to reach each other. */
export function datagramChecks(
  create: () => DatagramTransport | Promise<DatagramTransport>,
  options: CheckOptions = {},
): Check[] {
  const binder = (trial: Trial) => async () => {
    const inbox: Station['inbox'] = [];
    const endpoint = await (await create()).bind((bytes, from) => inbox.push({ bytes, from }));
    trial.defer(() => endpoint.close());
    return { endpoint, inbox };
  };
  return toChecks(CHECKS, binder, options);
}

const sample = (seed: number, sizeBytes = 32) => seededRandom(seed).bytes(sizeBytes);
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

/** Sends again and again, since a transport is allowed to lose datagrams. */
async function deliver(trial: Trial, from: Station, to: Station, bytes: Uint8Array, via?: string) {
  const find = () => to.inbox.find((datagram) => same(datagram.bytes, bytes));
  const send = () => from.endpoint.send(bytes.slice(), via ?? to.endpoint.address);
  await trial.until(`a datagram of ${bytes.length} bytes to arrive intact`, () => !!find(), send);
  return find()!;
}

const CHECKS: Record<string, (bind: () => Promise<Station>, trial: Trial) => Promise<void>> = {
  async 'a datagram reaches its addressee, and nobody else'(bind, trial) {
    const [a, b, c] = [await bind(), await bind(), await bind()];
    assert.notEqual(a.endpoint.address, b.endpoint.address, 'Two endpoints share an address.');
    const { bytes } = await deliver(trial, a, b, sample(1));
    assert.ok(isUint8Array(bytes), 'The receiver was not given a Uint8Array.');
    await trial.quiet();
    assert.equal(a.inbox.length + c.inbox.length, 0, 'Another endpoint received it too.');
  },

  async 'the sender can be answered at `from`'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    const { from } = await deliver(trial, a, b, sample(1));
    await deliver(trial, b, a, sample(2), from);
  },

  async 'an endpoint reaches itself'(bind, trial) {
    const a = await bind();
    await deliver(trial, a, a, sample(1));
  },

  async 'datagrams from one byte up to the limit arrive whole'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    await deliver(trial, a, b, sample(1, 1));
    await deliver(trial, a, b, sample(2, a.endpoint.maxDatagramBytes));
  },

  async 'a datagram over the limit throws, and is not sent'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    const tooLarge = sample(1, a.endpoint.maxDatagramBytes + 1);
    assert.throws(() => a.endpoint.send(tooLarge, b.endpoint.address), Error);
    await deliver(trial, a, b, sample(2));
    assert.ok(
      b.inbox.every(({ bytes }) => same(bytes, sample(2))),
      'Some of it arrived.',
    );
  },

  async 'a sender may reuse its buffer, and send a view of it'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    const view = Buffer.alloc(64).subarray(16, 48);
    const send = () => {
      view.set(sample(1));
      a.endpoint.send(view, b.endpoint.address);
      view.fill(0);
    };
    await trial.until('a datagram', () => b.inbox.length > 0, send);
    assert.ok(same(b.inbox[0]!.bytes, sample(1)), 'What arrived is not what was sent.');
  },

  async 'a receiver owns the bytes that it is given'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    const sent = sample(1);
    const send = () => a.endpoint.send(sent, b.endpoint.address);
    await trial.until('a datagram', () => b.inbox.length > 0, send);
    const kept = b.inbox[0]!.bytes;
    await deliver(trial, a, b, sample(2));
    assert.ok(same(kept, sample(1)), 'A later datagram overwrote an earlier one.');
    kept.fill(0);
    assert.ok(same(sent, sample(1)), "The receiver shares the sender's buffer.");
  },

  async 'sending to nobody does no harm'(bind, trial) {
    const [a, b, gone] = [await bind(), await bind(), await bind()];
    await gone.endpoint.close();
    a.endpoint.send(sample(1), gone.endpoint.address);
    await trial.quiet();
    assert.equal(gone.inbox.length, 0, 'A closed endpoint received a datagram.');
    await deliver(trial, a, b, sample(2));
  },

  async 'sending to a nonsense address does no harm'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    for (const address of NONSENSE_ADDRESSES) a.endpoint.send(sample(1), address);
    await deliver(trial, a, b, sample(2));
  },

  async 'a send after close does nothing'(bind, trial) {
    const [a, b] = [await bind(), await bind()];
    const closing = a.endpoint.close();
    a.endpoint.send(sample(1), a.endpoint.address);
    await closing;
    a.endpoint.send(sample(1), b.endpoint.address);
    await trial.quiet();
    assert.equal(b.inbox.length, 0, 'A closed endpoint sent a datagram.');
  },

  async 'close may be called twice'(bind) {
    const { endpoint } = await bind();
    await Promise.all([endpoint.close(), endpoint.close()]);
    await endpoint.close();
  },
};
