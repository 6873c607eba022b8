import { randomInt } from 'node:crypto';
import { createServer, type Server } from '@uncorded/node';
import type { Benchmark } from '../harness/benchmark.js';
import { greatest } from '../harness/figure.js';
import type { Row } from '../harness/table.js';
import { inBatches } from '../harness/timing.js';
import { documentFor, newDocument, newKeys } from '../harness/workload.js';

const KEYS = 1_000_000;
const MISSED = 100;
const TRIALS = 5;
const TARGET_BYTES = 64_000;
const PATIENCE = { peers: 1, timeout: 120_000 };

export const catchUp: Benchmark = {
  name: 'catch-up',
  summary: 'the bytes that a member needs after missing 100 changes among a million keys',
  isDefault: false,
  programs: [],
  async run(progress) {
    const local = { host: '127.0.0.1', port: 0, log: false } as const;
    const [writer, follower] = [createServer(local), createServer(local)];
    try {
      await Promise.all([writer.ready, follower.ready]);
      const map = writer.createMap('sessions');
      const keys = newKeys(KEYS);
      const any = <T>(items: T[]) => items[randomInt(items.length)]!;
      await inBatches(KEYS, (index) => map.set(keys[index]!, documentFor(index)));

      const rows: Row[] = [];
      let overwrites = 0;
      for (const total of [KEYS, 5 * KEYS]) {
        progress(`overwriting until ${total} overwrites`);
        await inBatches(total - overwrites, (index) => map.set(any(keys), documentFor(index)));
        overwrites = total;
        await visit(follower, writer);
        const samples: number[] = [];
        while (samples.length < TRIALS) {
          await inBatches(MISSED, (index) =>
            index % 2 ? map.delete(any(keys)) : map.set(any(keys), newDocument()),
          );
          samples.push(await visit(follower, writer));
        }
        rows.push({
          work: `After ${total / KEYS} million random overwrites`,
          ours: greatest(samples, 'B'),
          target: { text: 'each at most 64,000 B', isMet: (bytes) => bytes <= TARGET_BYTES },
        });
      }
      return { subject: 'Catching up on 100 changes', peerName: 'Peer', rows };
    } finally {
      await Promise.all([writer.close(), follower.close()]);
    }
  },
};

/** Joins, catches up and leaves. Returns all that crossed the link, both ways, until it was quiet. */
async function visit(follower: Server, writer: Server): Promise<number> {
  const linkBytes = () => follower.stats().links.bytesSent + follower.stats().links.bytesReceived;
  const before = linkBytes();
  await follower.join(writer.address!);
  // Each side's confirmation comes after any repair that it has to give.
  await Promise.all([writer.flush(PATIENCE), follower.flush(PATIENCE)]);
  if (follower.stats().store.stateHash !== writer.stats().store.stateHash) {
    throw new Error('The two members differ after the catch-up.');
  }
  await follower.leave();
  return linkBytes() - before;
}
