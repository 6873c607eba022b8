import { expect, test } from 'vitest';
import { startMember } from '../support/processes.js';
import { isFull, itemsOf, send, timeoutMs, untilAgreed } from './cluster.js';

const TOKENS = isFull ? 10_000 : 900;
const SIZE = 3;
/** The second time round, members hand over what they have inherited. */
const REPLACEMENTS = isFull ? 2 * SIZE : SIZE;
const RACES_AT_ONCE = 16;
const SET = '/v1/sets/tokens';

const inLanes = (lane) => Promise.all(Array.from({ length: RACES_AT_ONCE }, lane));

function tally(items) {
  const counts = {};
  for (const item of items) counts[item] = (counts[item] ?? 0) + 1;
  return counts;
}

test(`each of ${TOKENS} tokens is won once, while all members are replaced`, {
  timeout: timeoutMs,
}, async () => {
  // No disks: whatever a successor knows, it has from its peers.
  const members = [await startMember()];
  const start = () => startMember(['--join', members.at(-1).address]);
  while (members.length < SIZE) members.push(await start());
  await untilAgreed(members);

  let issued = 0;
  await inLanes(async () => {
    while (issued < TOKENS) {
      const id = issued++;
      expect(await send(members[id % SIZE], 'POST', `${SET}?id=${id}`, id)).toEqual({
        outcome: 201,
      });
    }
  });
  await untilAgreed(members);

  const races = [];
  let started = 0;
  const raceUpTo = (end) =>
    inLanes(async () => {
      while (started < end) {
        const id = started++;
        const take = (member) => send(member, 'POST', `${SET}/${id}/take?timeout=10s`);
        races[id] = (await Promise.all(members.map(take))).map(({ outcome }) => outcome);
      }
    });

  // Each replacement has its share of the tokens, and the signal comes amid their races.
  let racedDuringLeaves = 0;
  for (let step = 0; step < REPLACEMENTS; step++) {
    members.push(await start());
    const [from, to] = [step, step + 1].map((it) => Math.round((TOKENS * it) / REPLACEMENTS));
    const racing = raceUpTo(to);
    await expect.poll(() => started, { interval: 1 }).toBeGreaterThan(from + (to - from) / 4);
    const finishedBefore = races.filter(Boolean).length;
    // It is still asked until it has gone, as by a load balancer that is slow to notice.
    expect(await members[0].kill('SIGTERM')).toMatchObject({ code: 0 });
    members.shift();
    racedDuringLeaves += races.filter(Boolean).length - finishedBefore;
    await racing;
  }

  const tokensByWins = tally(races.map((race) => race.filter((outcome) => outcome === 200).length));
  console.log({ tokensByWins, racedDuringLeaves, requestsByOutcome: tally(races.flat()) });
  expect(tokensByWins).toEqual({ 1: TOKENS });
  expect(racedDuringLeaves).toBeGreaterThan(0);
  await untilAgreed(members);
  expect(await itemsOf(members[0], SET)).toEqual([]);
});
