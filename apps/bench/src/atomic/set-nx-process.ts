// An application that claims keys in Redis, and waits until one replica has each.

import { Redis } from 'ioredis';
import { LOOPBACK } from '../harness/ports.js';
import { serveCalls } from '../harness/remote.js';
import { TTL_MS } from '../harness/workload.js';
import { callsOn } from './callers.js';

let connections: Redis[];

const calls = {
  start(port: number, count: number) {
    connections = Array.from({ length: count }, () => new Redis(port, LOOPBACK));
  },
  ...callsOn(async (key, value, caller) => {
    const redis = connections[caller % connections.length]!;
    const set = redis.set(key, JSON.stringify(value), 'PX', TTL_MS, 'NX');
    const [reply] = await Promise.all([set, redis.wait(1, 0)]);
    return reply === 'OK';
  }),
};

export type SetNxCalls = typeof calls;

serveCalls(calls);
