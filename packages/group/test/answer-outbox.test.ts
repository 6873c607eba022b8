import { decodeValue } from '@uncorded/store';
import { expect, test, vi } from 'vitest';
import { AnswerOutbox } from '../src/calls/answer-outbox.js';
import { Machine } from '../src/state/machine.js';
import { Peer } from '../src/wire/peers.js';

const envelope = { group: 'g', origin: 'caller', session: 1, floor: 0 };
const large = { ok: true, value: 'x'.repeat(9 * 2 ** 20) };

/** Its link is full from the first frame on, until `drain`. */
function onFullLink() {
  const frames = [];
  let hasRoom = false;
  const send = (bytes) => frames.push(decodeValue(bytes)) && hasRoom;
  const peer = new Peer({ peer: { id: 'caller' }, send, unsentBytes: Infinity });
  const drain = () => {
    hasRoom = true;
    peer.drained();
  };
  return { frames, peer, drain, outbox: new AnswerOutbox(peer, new Machine([])) };
}

test('reads wait unrun and bounded, each once, and none that its caller has given up', () => {
  const { outbox, drain, frames } = onFullLink();
  const run = vi.fn(() => ({ ok: true }));
  const reads = (length) =>
    Array.from({ length }, (_, at) => ({
      serial: at + 1,
      read: { operation: { op: 'list' }, run },
    }));
  outbox.add(envelope, [{ serial: 0 }]);
  outbox.add(envelope, reads(200_000));
  outbox.add({ ...envelope, floor: 6 }, reads(10));
  expect(run).not.toHaveBeenCalled();
  drain();
  const serials = frames.slice(1).flatMap(({ answers }) => answers.map(({ serial }) => serial));
  expect(serials[0]).toBe(6);
  expect(new Set(serials).size).toBe(serials.length);
  expect(serials.length).toBeGreaterThan(80_000);
  expect(serials.length).toBeLessThan(90_000);
});

test('a large answer gets no other frame dropped', () => {
  const { outbox, peer } = onFullLink();
  outbox.add(envelope, [{ serial: 0, result: large }]);
  expect(peer.send({ type: 'withdraw' })).toBe(true);
});

test('an answer never overtakes a status that a backlog has held up', () => {
  const { outbox, peer, frames } = onFullLink();
  peer.send({ type: 'raft', message: large });
  expect(peer.send({ type: 'status', status: {} })).toBe(false);
  outbox.add(envelope, [{ serial: 0 }]);
  expect(frames.map(({ type }) => type)).toEqual(['raft', 'status', 'answers']);
});
