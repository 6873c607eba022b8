import { expect, test } from 'vitest';
import { freePorts, startMember } from '../support/processes.js';
import { dataFolders, isFull, itemsOf, send, timeoutMs, untilAgreed } from './cluster.js';

const ROUNDS = isFull ? 30 : 3;
const MIN_WRITES_PER_ROUND = isFull ? 1000 : 200;
const WRITERS_PER_MEMBER = 8;
const MAP = '/v1/maps/soak';

/** Puts, overwrites and deletes keys of its own on one member, and remembers what each may hold. */
class Writer {
  /** By key: the last value that was acknowledged, and those tried since. */
  allowed = new Map();
  #step = 0;

  constructor(
    readonly name,
    readonly counts,
  ) {}

  async run(member, signal) {
    while (!signal.aborted) {
      const step = this.#step++;
      // Of every four steps two put new keys, one overwrites, and one deletes an older key.
      const key = `${this.name}-${[step, step, step - 2, step - 6][step % 4]}`;
      const value = step % 4 === 3 ? undefined : `${step}`.padEnd(step % 50 ? 100 : 5000, '.');
      this.allowed.set(key, [...(this.allowed.get(key) ?? [undefined]), value]);
      const { outcome } = await send(member, value ? 'PUT' : 'DELETE', `${MAP}/${key}`, value);
      if (outcome !== 204) {
        this.counts.unacknowledged++;
        if (typeof outcome === 'string' && /^E(CONN|PIPE)/.test(outcome)) return;
        continue;
      }
      this.allowed.set(key, [value]);
      this.counts.acknowledged++;
    }
  }

  wrongKeysIn(values) {
    return [...this.allowed]
      .filter(([key, allowed]) => !allowed.includes(values.get(key)))
      .map(([key]) => key);
  }
}

test(`no acknowledged write is lost in ${ROUNDS} rounds of kill -9`, {
  timeout: timeoutMs,
}, async () => {
  const folderOf = dataFolders();
  const firstPort = await freePorts();
  const start = (index, ...flags) =>
    startMember(['--port', `${firstPort + index}`, '--data-dir', folderOf(index), ...flags]);
  const everyone = [0, 1, 2];
  const seed = await start(0);
  const members = [
    seed,
    ...(await Promise.all([1, 2].map((index) => start(index, '--join', seed.address)))),
  ];
  await untilAgreed(members);

  const counts = { acknowledged: 0, unacknowledged: 0, kills: 0 };
  const writers = everyone.map((index) =>
    Array.from({ length: WRITERS_PER_MEMBER }, (_, n) => new Writer(`${index}.${n}`, counts)),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const load = new AbortController();
    const running = everyone.flatMap((index) =>
      writers[index].map((writer) => writer.run(members[index], load.signal)),
    );
    const enough = counts.acknowledged + MIN_WRITES_PER_ROUND * (1 + Math.random());
    await expect.poll(() => counts.acknowledged).toBeGreaterThan(enough);

    const victims = round % 2 === 0 ? everyone : [round % 3];
    await Promise.all(victims.map((index) => members[index].kill('SIGKILL')));
    counts.kills += victims.length;
    // With no seed: they find each other by the peers on their disks. Survivors are still written to.
    await Promise.all(
      victims.map(async (index) => {
        members[index] = await start(index);
      }),
    );
    load.abort();
    await Promise.all(running);

    await untilAgreed(members);
    const items = await itemsOf(members[round % 3], MAP);
    const values = new Map(items.map(({ key, value }) => [key, value]));
    const wrong = writers.flat().flatMap((writer) => writer.wrongKeysIn(values));
    expect(wrong, `round ${round}`).toEqual([]);
  }
  console.log(`${ROUNDS} rounds, none missing:`, counts);
});
