import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { isFull, timeoutMs } from './cluster.js';

const TOKENS = 750;
const REPLACEMENTS = isFull ? 60 : 3;

/** A process with a member in it, whose functions are called by name. */
async function startTaker(members) {
  const child = fork(new URL('taker.mjs', import.meta.url), { execArgv: [] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const call = async (name, ...args) => {
    child.send({ name, args });
    return (await once(child, 'message'))[0];
  };
  const seeds = members.map(({ address }) => address);
  return { call, address: await call('start', seeds) };
}

test('each token is won once, while one member has just joined and its issuer closes', {
  timeout: timeoutMs,
}, async () => {
  const members = [];
  while (members.length < 3) members.push(await startTaker(members));

  const tokensByWins = {};
  for (let step = 0; step < REPLACEMENTS; step++) {
    members.push(await startTaker(members));
    const issuer = members.shift();
    const ids = await issuer.call('issue', TOKENS);
    // A second dial replaces the newcomer's link amid the race. Left to chance, that is rare.
    const secondName = issuer.address.replace('127.0.0.1', 'localhost');
    const [, ...won] = await Promise.all([
      issuer.call('closeAt', TOKENS / 4),
      ...members.map((it) => it.call('take', ids, it === members.at(-1) && secondName)),
    ]);
    for (const id of ids) {
      const wins = won.filter((it) => it.includes(id)).length;
      tokensByWins[wins] = (tokensByWins[wins] ?? 0) + 1;
    }
  }
  expect(tokensByWins).toEqual({ 1: TOKENS * REPLACEMENTS });
});
