import { diagnose as diagnoseMember } from '@uncorded/health';
import { expect, test } from 'vitest';
import { diagnose } from '../../src/doctor/diagnose.js';
import { reportOf } from '../../src/doctor/report.js';

/** Two healthy members, looked at twice. `change` gets what both observe at each look. */
function examined(change = (_a, _b, _look) => {}) {
  const members = ['a', 'b'].map((id, at) => ({
    id,
    name: id,
    address: `127.0.0.${at + 1}:8199`,
    status: 'alive',
  }));
  const statsOf = (id, peer, now) => ({
    id,
    now,
    ready: true,
    hasSecret: true,
    links: { open: 1 },
    peers: [
      {
        id: peer,
        isLinked: true,
        isOnSideChannel: false,
        agrees: true,
        agreedAgoMs: 200,
        clockSkewMs: 0,
      },
    ],
    refusals: [],
    deaths: [],
    conditions: new Map(),
    store: { stateHash: 'same', records: 1 },
  });
  const answered = members.map(({ address }) => ({
    url: address,
    members,
    samples: [],
    get health() {
      return diagnoseMember({ ...this.samples.at(-1).stats, members: this.members });
    },
  }));
  for (const [look, now] of [100_000, 103_500].entries()) {
    const both = [statsOf('a', 'b', now), statsOf('b', 'a', now)];
    change(...both, look);
    for (const [at, stats] of both.entries())
      answered[at].samples.push({ stats, askedAt: now, answeredAt: now });
  }
  return { answered, silent: [] };
}

const found = (examination) =>
  diagnose(examination).map((it) => `${it.severity} ${it.code}: ${it.message}`);
const refusal =
  (code, agoMs = 900) =>
  (a) =>
    a.refusals.push({ address: '127.0.0.9:8199', code, agoMs });
const unlinked =
  (code, dialsFailingMs = 3_500) =>
  (a) =>
    Object.assign(a.peers[0], {
      isLinked: false,
      lastDialError: { code, message: 'No answer.' },
      dialsFailingMs,
    });

test.each([
  [/^fault WRONG_SECRET: .*127.0.0.9:8199/, refusal('WRONG_SECRET')],
  [/^warning WRONG_SECRET: .*300 s ago/, refusal('WRONG_SECRET', 300_000)],
  [/^fault WRONG_SECRET: a .* cannot link to b/, unlinked('WRONG_SECRET')],
  [/^fault NOT_ADMITTED/, refusal('NOT_ADMITTED')],
  [/^fault OTHER_CLUSTER/, refusal('OTHER_CLUSTER')],
  [/^fault INCOMPATIBLE_VERSION/, refusal('INCOMPATIBLE_VERSION')],
  [/^fault ADDRESS_UNREACHABLE: a .* to b \(127.0.0.2:8199\): No answer/, unlinked('ETIMEDOUT')],
  [
    /^fault UDP_BLOCKED: .*a .* and b /,
    (a, b) => {
      a.peers[0].isOnSideChannel = b.peers[0].isOnSideChannel = true;
    },
  ],
  [
    /^fault CLOCK_SKEW: The clock of b .* is 4 s ahead of a/,
    (a, b) => {
      a.peers[0].clockSkewMs = 4010;
      b.peers[0].clockSkewMs = -3990;
    },
  ],
  [
    /^warning CLOCK_SKEW: .* 60 s behind this machine/,
    (a) => Object.assign(a, { now: a.now - 60_000 }),
  ],
  [
    /^fault STATES_DIFFER: .*neither changed/,
    (a) => Object.assign(a.store, { stateHash: 'other' }),
  ],
  [
    /^fault STATES_DIFFER: .*90 s ago/,
    (a, _, look) => {
      a.store.stateHash = `moving ${look}`;
      Object.assign(a.peers[0], { agrees: false, agreedAgoMs: 90_000 });
    },
  ],
  [/^fault DISK_FAILING: a /, (a) => a.conditions.set('a', ['diskFailing'])],
  [
    /^fault NOT_READY: a .* has not caught up/,
    (a) => {
      a.ready = false;
      a.store.stateHash = 'empty';
    },
  ],
])('it finds %s, once', (finding, change) => {
  expect(found(examined(change))).toEqual([expect.stringMatching(finding)]);
});

test.each([
  ['a healthy cluster', () => {}],
  [
    'writes in flight',
    (a, _, look) => {
      a.store.stateHash = `moving ${look}`;
      a.peers[0].agrees = false;
    },
  ],
  ['a link that was down for a moment', unlinked('ECONNRESET', 100)],
  ['a peer that is closing', unlinked('CLOSING')],
])('it finds nothing in %s', (_, change) => {
  expect(found(examined(change))).toEqual([]);
});

test('members that do not list each other are split', () => {
  const examination = examined((a, b) => {
    a.peers = b.peers = [];
  });
  for (const [at, it] of examination.answered.entries()) it.members = [it.members[at]];
  expect(found(examination)).toEqual([expect.stringMatching(/^fault SPLIT: a .* and b /)]);
});

test('loopback among other addresses, and a dead member that was not replaced, are warnings', () => {
  const dead = { id: 'c', name: 'c', address: '127.0.0.3:8199', status: 'dead' };
  const examination = examined((a) => a.deaths.push(dead));
  const { members } = examination.answered[0];
  members[1].address = 'b.invalid:8199';
  members.push(dead);
  expect(found(examination)).toEqual([
    expect.stringMatching(/^warning ADDRESS_UNREACHABLE: a .* loopback/),
    'warning MEMBER_DOWN: c (127.0.0.3:8199) is dead: it crashed, froze or was cut off.',
  ]);
});

test('a member that cannot be asked is judged by its peers, and is a fault only if it was named', () => {
  const examination = examined((a) => Object.assign(a.peers[0], { isOnSideChannel: true }));
  examination.answered.pop();
  examination.silent.push(
    { url: 'u', id: 'b', message: 'No API.' },
    { url: 'named', message: 'Refused.' },
  );
  expect(found(examination)).toEqual([
    expect.stringMatching(/^fault UDP_BLOCKED/),
    'fault API_UNREACHABLE: named: Refused.',
    'warning API_UNREACHABLE: b (127.0.0.2:8199): No API.',
  ]);
});

test.each([
  ['ADDRESS_UNREACHABLE', 'http://127.0.0.1:8199', 'UNREACHABLE'],
  ['ADDRESS_UNREACHABLE', 'http://127.0.0.1:8199', 'WRONG_MEMBER'],
  ['UDP_BLOCKED', 'http://127.0.0.1:8199', 'UNAUTHORIZED'],
  ['UDP_BLOCKED', 'http://a-tunnel:9000', 'UNREACHABLE'],
])('lost datagrams are %s if one answers at %s and the other gives %s', (finding, url, code) => {
  const [a] = examined(({ peers }) => Object.assign(peers[0], { isOnSideChannel: true })).answered;
  const findings = diagnose({ answered: [{ ...a, url }], silent: [{ id: 'b', code }] });
  expect(findings.map((it) => it.code)).toEqual([finding, 'API_UNREACHABLE']);
});

test("a member's name cannot drive the terminal", () => {
  const examination = examined();
  examination.answered[0].members[0].name = 'a\x1b[2J\nb';
  expect(reportOf(examination, [])).toContain('  a\\u001b[2J\\u000ab (127.0.0.1:8199): ready');
});
