import { expect, test } from 'vitest';
import { queueKind } from '../src/kind.js';
import { exportOf } from '../src/transfer/export.js';

const MIB = 1024 * 1024;
const worker = { token: 'token', member: 'member', lockMs: 1000, maxStalls: 1 };
const draft = { name: 'send', data: '{}', options: '{}', timestamp: 0 };

function start(maxBytes = 100 * MIB) {
  const queues = queueKind.create({ time: 0, skippedMs: 0 });
  const apply = (op, fields) =>
    queueKind.operations[op].write(queues, { queue: 'q', now: 0, maxBytes, ...fields }, {}).reply;
  const add = (...drafts) =>
    apply('addJobs', { drafts: drafts.map((it) => ({ ...draft, ...it })) });
  const addFlow = (id, ...children) =>
    add(
      { id, hasChildren: true },
      ...children.map((child) => ({ id: child, parent: { queue: 'q', id } })),
    );
  const take = () => apply('takeJob', { worker }).job;
  const complete = ({ id }) => apply('finishJob', { id, token: 'token', returnValue: '1' });
  const exported = () => exportOf(queues, () => true, 0);
  return { queues, apply, add, addFlow, take, complete, exported };
}

test('snapshots and exports keep the flows as they were when they began', () => {
  const { queues, apply, addFlow, take, complete, exported } = start();
  addFlow('parent', 'first', 'second');
  const begin = () => [queues.snapshot(), exported().records()];
  const read = (lists) => JSON.stringify(lists.map((list) => [...list]));
  const pairs = [];
  const remove = () => apply('removeJob', { id: 'parent', withChildren: true });
  for (const change of [() => complete(take()), () => complete(take()), remove]) {
    pairs.push([read(begin()), begin()]);
    change();
  }
  for (const [then, late] of pairs) expect(read(late)).toBe(then);
  expect(queues).toMatchObject({ usedBytes: 4097, finishedBytes: 0 });
});

test('an export has the duplicate that waited for a job, though that job ends meanwhile', () => {
  const { add, take, complete, exported } = start();
  const deduplication = { id: 'once', keepLastIfActive: true };
  add({ deduplication });
  const job = take();
  add({ deduplication, name: 'later' });
  const late = exported();
  complete(job);
  expect([...late.records()]).toMatchObject([{ lastId: 2 }, { successor: { name: 'later' } }]);
});

test('an export pauses while it orders many flows', () => {
  const { addFlow, exported } = start();
  for (let n = 0; n < 3000; n++) addFlow(`parent ${n}`, `child ${n}`);
  const records = [...exported().records()];
  expect(records.findIndex((it) => it?.job)).toBeGreaterThan(10);
  expect(records.filter((it) => it?.job)).toHaveLength(6000);
});

test('events take an eighth of the budget, also on a member that came by a snapshot', () => {
  const { queues, apply, add } = start(48 * MIB);
  add({});
  const restored = queueKind.create(queues.group);
  for (const [item] of queues.snapshot()) restored.restore(item);
  expect(restored.maxEventBytes).toBe(6 * MIB);
  for (let n = 0; n < 100; n++) apply('setJobProgress', { id: '1', progress: 'x'.repeat(100_000) });
  expect(queues.eventBytes).toSatisfy((bytes) => bytes > 5 * MIB && bytes <= 6 * MIB);
});
