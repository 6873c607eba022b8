import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { fillVoters, replaceVoter, startVoters } from '../atomic/groups.js';
import { longestOf, longestPause, type Pause } from '../harness/pause.js';
import { releasedEntry } from '../harness/release.js';
import { Remote } from '../harness/remote.js';
import { msOf } from '../harness/timing.js';
import { TTL_MS } from '../harness/workload.js';
import type { PauseCalls } from './pause-process.js';

export const MILLION = 1_000_000;
/** By then the code is compiled. */
const FIRST_KEYS = 50_000;
const OVERWRITES = 300_000;

type Member = Remote<PauseCalls>;

const newProcess = (): Member => new Remote('pause-process');

type Version = 'current' | 'released';

const entryOf = async (version: Version) =>
  version === 'released' ? pathToFileURL(await releasedEntry()).href : '@uncorded/node';

/** With a folder, each member has a disk there. */
async function startCluster(version: Version = 'current', folder?: string) {
  const entry = await entryOf(version);
  const members = [newProcess(), newProcess(), newProcess()] as [Member, Member, Member];
  const [seed] = await Promise.all(
    members.map((member, index) =>
      member.call('start', entry, folder ? { dataDir: join(folder, `${index}`) } : {}),
    ),
  );
  for (const member of members.slice(1)) await member.call('join', seed!);
  await Promise.all(members.map((member) => member.call('linked', 2)));
  return { members, writer: members[0], seed: seed! };
}

async function grow(writer: Member, keys: number, expiresAt = Date.now() + TTL_MS) {
  for (let left = keys; left > 0; left -= MILLION) {
    await writer.call('grow', Math.min(left, MILLION), expiresAt);
  }
}

const allHold = (members: Member[], records: number) =>
  Promise.all(members.map((member) => member.call('holds', records)));

/** A trial's figures are plain numbers, so each pause gives two. */
function figuresOf<Name extends string>(pauses: Record<Name, Pause>) {
  const entries = Object.entries<Pause>(pauses).flatMap(([name, { ms, ownMs }]) => [
    [name, ms],
    [`${name}Own`, ownMs],
  ]);
  return Object.fromEntries(entries) as Record<Name | `${Name}Own`, number>;
}

export async function plainMap() {
  const plain = newProcess();
  return figuresOf({
    growth: await longestPause([plain], () => plain.call('growPlainMap', MILLION)),
  });
}

async function fillNewcomer(members: Member[], seed: string, keys: number, version: Version) {
  const newcomer = newProcess();
  await newcomer.call('start', await entryOf(version));
  const fill = await longestPause([...members, newcomer], async () => {
    await newcomer.call('join', seed);
    await newcomer.call('holds', keys);
  });
  return { newcomer, fill };
}

/** One cluster grows, fills a newcomer, and has that build an index. */
export async function life(keys: number) {
  const { members, writer, seed } = await startCluster();
  const phases: Pause[] = [];
  let growthMs = 0;
  const bystander = await longestPause([newProcess()], async () => {
    growthMs = await msOf(async () => {
      for (const count of [FIRST_KEYS, keys - FIRST_KEYS]) {
        phases.push(await longestPause(members, () => grow(writer, count)));
      }
    });
  });
  const { newcomer, fill } = await fillNewcomer(members, seed, keys, 'current');
  const index = await longestPause([newcomer], () => newcomer.call('index', keys));
  const pauses = { bystander, growth: longestOf(phases), laterGrowth: phases[1]!, fill, index };
  return { growthMs, ...figuresOf(pauses) };
}

/** All keys expire at one instant, shortly after the last is written. */
export async function massExpiry(keys: number, growthMs: number) {
  const { members, writer } = await startCluster();
  const expiresAt = Date.now() + 1.5 * growthMs + 1000;
  await grow(writer, keys, expiresAt);
  if (Date.now() > expiresAt) throw new Error('The keys expired before all were written.');
  await sleep(expiresAt - Date.now() - 100);
  return figuresOf({ expiry: await longestPause(members, () => allHold(members, 0)) });
}

export async function clearing(version: Version) {
  const { members, writer } = await startCluster(version);
  await grow(writer, MILLION);
  const clear = () => writer.call('clear').then(() => allHold(members, 0));
  return figuresOf({ clear: await longestPause(members, clear) });
}

/** A million keys are overwritten at random, copied by a newcomer, and listed while more come. */
export async function churn(version: Version) {
  const { members, writer, seed } = await startCluster(version);
  await writer.call('overwrite', MILLION);
  const overwrite = await longestPause(members, () =>
    writer.call('overwrite', MILLION, OVERWRITES),
  );
  const { fill } = await fillNewcomer(members, seed, MILLION, version);
  const list = await longestPause([writer], () =>
    Promise.all([writer.call('list'), grow(writer, OVERWRITES)]),
  );
  return figuresOf({ overwrite, fill, list });
}

export async function churnOnDisk(version: Version, folder: string) {
  const { members, writer } = await startCluster(version, folder);
  await writer.call('overwrite', MILLION);
  let flushMs = 0;
  const overwrite = await longestPause(members, async () => {
    flushMs = await writer.call('overwrite', MILLION, OVERWRITES);
  });
  return { flushMs, ...figuresOf({ overwrite }) };
}

/** A voter is killed again and again, and each time the leader sends its successor a snapshot. */
export async function atomicSnapshots(keys: number, rounds: number): Promise<Pause[]> {
  const group = await startVoters();
  await fillVoters(group.caller, keys);
  const pauses: Pause[] = [];
  while (pauses.length < rounds) {
    const { newcomer, seat } = await replaceVoter(group);
    pauses.push(await longestPause([group.leader, group.caller, newcomer], seat));
  }
  return pauses;
}
