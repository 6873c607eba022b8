import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { diagnose, findingKinds } from '../src/index.js';

const member = (id, status = 'alive', address = `${id}.invalid:8199`) => ({
  id,
  name: id,
  address,
  status,
});
const peer = (id, fields) => ({ id, isLinked: true, agrees: true, clockSkewMs: 0, ...fields });
const group = (fields) => ({
  state: 'available',
  group: 'group',
  size: 3,
  seats: 3,
  voters: ['a', 'b', 'c'],
  disagreeing: [],
  inOtherGroups: [],
  ...fields,
});
const unlinked = (dialsFailingMs) => [
  peer('b', { isLinked: false, lastDialError: { code: 'ETIMEDOUT' }, dialsFailingMs }),
];
const single = group({ size: 1, seats: 1, voters: ['a'], isOneCrashFromLost: true });

const healthy = {
  id: 'a',
  ready: true,
  members: ['a', 'b', 'c'].map((id) => member(id)),
  peers: [peer('b'), peer('c')],
  deaths: [],
  conditions: new Map(),
  refusals: [],
  atomic: group(),
};

test.each([
  ['a healthy cluster', {}, 'ok', []],
  ['an election', { atomic: group({ state: 'waiting' }) }, 'ok', []],
  ['a rival group', { atomic: group({ inOtherGroups: ['b'] }) }, 'failing', ['RIVAL_GROUP']],
  ['one voter that is alone', { atomic: single, peers: [] }, 'ok', []],
  ['one voter that others depend on', { atomic: single }, 'warning', ['QUORUM_AT_RISK']],
  ['dials that have just begun to fail', { peers: unlinked(500) }, 'ok', []],
  ['dials that go on failing', { peers: unlinked(3_000) }, 'failing', ['ADDRESS_UNREACHABLE']],
  [
    'a suspect voter, whose dials fail',
    { members: [member('a'), member('b', 'suspect'), member('c')], peers: unlinked(3_000) },
    'warning',
    ['MEMBER_DOWN', 'QUORUM_AT_RISK'],
  ],
  [
    'a suspect that has restarted',
    { members: [...healthy.members, member('former', 'suspect', member('b').address)] },
    'ok',
    [],
  ],
  [
    'an old refusal, a death and a failing log',
    {
      refusals: [{ address: '127.0.0.9', code: 'WRONG_SECRET', agoMs: 60_000 }],
      deaths: [member('d')],
      conditions: new Map([['b', ['atomicDiskFailing']]]),
    },
    'failing',
    ['DISK_FAILING', 'WRONG_SECRET', 'MEMBER_DOWN'],
  ],
])('%s', (_, change, status, codes) => {
  expect(diagnose({ ...healthy, ...change })).toMatchObject({
    status,
    findings: codes.map((code) => ({ code, advice: findingKinds[code][1] })),
  });
});

test('a voter that cannot return is named, or else the member at its address is', () => {
  const [b, c] = [member('b', 'suspect'), member('c')];
  const { findings } = diagnose({
    ...healthy,
    members: [member('a'), b, c],
    peers: [peer('b', { isLinked: false }), peer('c')],
    atomic: group({ state: 'lost', voters: ['a'], goneForGood: [b.address, c.address] }),
  });
  expect(findings[0].advice).toContain(`: b (${b.address}), the predecessor of c (${c.address}).`);
});

test('the manual explains every code', () => {
  const manual = readFileSync(new URL('../../../docs/monitoring.md', import.meta.url), 'utf8');
  expect(Object.keys(findingKinds).filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
