// An application that uses Redis through ioredis, and does the work that a benchmark asks of it.

import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { latencyOfEach, msOf, perSecond } from '../harness/timing.js';
import { documentFor, newKeys, sampleOf, TTL_MS } from '../harness/workload.js';
import { inPipelines } from './pipelines.js';

const POLL_MS = 2;

let primary: Redis;
let replicas: Redis[];
let replica: Redis;
let keys: string[] = [];

const textFor = (index: number) => JSON.stringify(documentFor(index));

async function infoOf(server: Redis, field: string): Promise<string | undefined> {
  return new RegExp(`^${field}:(.*)$`, 'm').exec(await server.info())?.[1]?.trim();
}

async function replicate(port: number): Promise<Redis> {
  const server = new Redis(port, LOOPBACK);
  await server.replicaof(LOOPBACK, primary.options.port!);
  while ((await infoOf(server, 'master_link_status')) !== 'up') await sleep(POLL_MS);
  return server;
}

async function setAll(batchKeys: string[]): Promise<void> {
  await inPipelines(primary, batchKeys.length, (pipeline, index) =>
    pipeline.set(batchKeys[index]!, textFor(index), 'PX', TTL_MS),
  );
  await primary.wait(2, 0);
}

const calls = {
  async start(primaryPort: number, replicaPorts: number[]): Promise<void> {
    primary = new Redis(primaryPort, LOOPBACK);
    replicas = await Promise.all(replicaPorts.map(replicate));
    replica = replicas[0]!;
    await calls.replicated();
  },
  /** Waits until both replicas have all that the primary has. */
  async replicated() {
    await primary.set('last', 1);
    await primary.wait(2, 0);
  },
  makeKeys(count: number) {
    keys = newKeys(count);
  },
  write: () => perSecond(keys.length, () => setAll(keys)),
  read(count: number) {
    const picked = sampleOf(keys, count);
    return perSecond(count, async () => {
      for (const key of picked)
        if ((await primary.get(key)) === null) throw new Error('A key is missing.');
    });
  },
  fill: (port: number) => msOf(() => replicate(port)),
  /** Of a replica, as ours is of a member that did not write. */
  memoryBytes: async () => Number(await infoOf(replica, 'used_memory')),
  /** Of the three servers, so far. */
  async processorUs() {
    let seconds = 0;
    for (const server of [primary, ...replicas])
      for (const field of ['used_cpu_user', 'used_cpu_sys'])
        seconds += Number(await infoOf(server, field));
    return seconds * 1e6;
  },

  /** The `GET`s start with the `SET`, and do not wait for its reply. */
  ping: (count: number) =>
    latencyOfEach([...newKeys(count).entries()], async ([index, key]) => {
      void primary.set(key, textFor(index), 'PX', TTL_MS);
      while ((await replica.get(key)) === null);
    }),
  async take(count: number) {
    const ids = newKeys(count);
    await setAll(ids);
    return latencyOfEach(ids, async (id) => {
      if ((await primary.getdel(id)) === null) throw new Error('A key is missing.');
    });
  },
};

export type IoredisCalls = typeof calls;

serveCalls(calls);
