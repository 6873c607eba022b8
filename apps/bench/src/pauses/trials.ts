import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { fillVoters, replaceVoter, startVoters } from '../atomic/groups.js';
import { longestPause } from '../harness/pause.js';
import { releasedEntry } from '../harness/release.js';
import { Remote } from '../harness/remote.js';
import { msOf } from '../harness/timing.js';
import { TTL_MS } from '../harness/workload.js';
import type { PauseCalls } from './pause-process.js';

export const MILLION = 1_000_000;

type Member = Remote<PauseCalls>;

const newProcess = (): Member => new Remote('pause-process');

async function startCluster(entry = '@uncorded/node') {
  const members = [newProcess(), newProcess(), newProcess()] as [Member, Member, Member];
  const [seed] = await Promise.all(members.map((member) => member.call('start', entry)));
  for (const member of members.slice(1)) await member.call('join', seed!);
  await Promise.all(members.map((member) => member.call('linked', 2)));
  return { members, writer: members[0], seed: seed! };
}

async function grow(writer: Member, keys: number, expiresAt = Date.now() + TTL_MS) {
  for (let held = 0; held < keys; held += MILLION) await writer.call('grow', MILLION, expiresAt);
}

const allHold = (members: Member[], records: number) =>
  Promise.all(members.map((member) => member.call('holds', records)));

export async function plainMap() {
  const plain = newProcess();
  return { growth: await longestPause([plain], () => plain.call('growPlainMap', MILLION)) };
}

/** One cluster grows, fills a newcomer, and has that build an index. */
export async function life(keys: number) {
  const { members, writer, seed } = await startCluster();
  let [growth, growthMs] = [0, 0];
  const bystander = await longestPause([newProcess()], async () => {
    growth = await longestPause(members, async () => {
      growthMs = await msOf(() => grow(writer, keys));
    });
  });
  const newcomer = newProcess();
  await newcomer.call('start', '@uncorded/node');
  const fill = await longestPause([...members, newcomer], async () => {
    await newcomer.call('join', seed);
    await newcomer.call('holds', keys);
  });
  const index = await longestPause([newcomer], () => newcomer.call('index', keys));
  return { growthMs, bystander, growth, fill, index };
}

/** All keys expire at one instant, shortly after the last is written. */
export async function massExpiry(keys: number, growthMs: number) {
  const { members, writer } = await startCluster();
  const expiresAt = Date.now() + 1.3 * growthMs + 1000;
  await grow(writer, keys, expiresAt);
  if (Date.now() > expiresAt) throw new Error('The keys expired before all were written.');
  await sleep(expiresAt - Date.now() - 100);
  return { expiry: await longestPause(members, () => allHold(members, 0)) };
}

export async function clearing(version: 'current' | 'released') {
  const entry = version === 'released' ? pathToFileURL(await releasedEntry()).href : undefined;
  const { members, writer } = await startCluster(entry);
  await grow(writer, MILLION);
  const clear = () => writer.call('clear').then(() => allHold(members, 0));
  return { clear: await longestPause(members, clear) };
}

/** A voter is killed again and again, and each time the leader sends its successor a snapshot. */
export async function atomicSnapshots(keys: number, rounds: number): Promise<number[]> {
  const group = await startVoters();
  await fillVoters(group.caller, keys);
  const pauses: number[] = [];
  while (pauses.length < rounds) {
    const { newcomer, seat } = await replaceVoter(group);
    pauses.push(await longestPause([group.leader, group.caller, newcomer], seat));
  }
  return pauses;
}
