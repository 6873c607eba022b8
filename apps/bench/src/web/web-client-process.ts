// The same application on Redis, through ioredis.

import { Redis } from 'ioredis';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { nowUs, perSecond } from '../harness/timing.js';
import { documentFor, newKeys, sampleOf, TTL_MS } from '../harness/workload.js';
import { inPipelines } from '../redis/pipelines.js';
import { KEYS, newInbox, sendSingly, TOPIC } from './workload.js';

let primary: Redis;
const keys = newKeys(KEYS);
const inbox = newInbox();

const textFor = (index: number) => JSON.stringify(documentFor(index));

/** Commands a second, for keys picked at random, counted when both replicas have them. */
function oneAtATime(count: number, command: (key: string) => Promise<unknown>) {
  const picked = sampleOf(keys, count);
  return perSecond(count, async () => {
    for (const key of picked) if (!(await command(key))) throw new Error('A key is missing.');
    await primary.wait(2, 0);
  });
}

const calls = {
  start(port: number) {
    primary = new Redis(port, LOOPBACK);
  },
  async logIn() {
    await inPipelines(primary, KEYS, (pipeline, index) =>
      pipeline.set(keys[index]!, textFor(index), 'PX', TTL_MS),
    );
    await primary.wait(2, 0);
  },
  readAndTouch: (count: number) => oneAtATime(count, (key) => primary.getex(key, 'PX', TTL_MS)),

  async subscribe() {
    primary.on('message', (_topic, text) => inbox.hear(JSON.parse(text)));
    await primary.subscribe(TOPIC);
  },
  ...inbox.calls,
  /** Returns when it began. */
  async publish(count: number) {
    const startUs = nowUs();
    await inPipelines(primary, count, (pipeline, index) => pipeline.publish(TOPIC, textFor(index)));
    return startUs;
  },
  publishSingly: (count: number) =>
    sendSingly(count, (index) => primary.publish(TOPIC, textFor(index))),
};

export type WebClientCalls = typeof calls;

serveCalls(calls);
