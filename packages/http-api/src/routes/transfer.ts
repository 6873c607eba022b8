import { operations } from '@uncorded/api/internal';
import type { Store } from '@uncorded/store';
import { readBytes } from '../request/body.js';
import { write } from '../request/write.js';
import { Problem } from '../response/problem.js';
import { replyJson } from '../response/reply.js';
import { serveStream } from '../routing/route.js';
import { atomicMapsOf } from '../transfer/atomic-records.js';
import { sendExport } from '../transfer/export-stream.js';
import { importBatch, maxBodyBytes } from '../transfer/import-batch.js';
import { queuesOf } from '../transfer/queue-records.js';

/** Limited because each export holds a list of a collection's keys in memory. */
const MAX_EXPORTS = 4;
const exportsInProgress = new WeakMap<Store, number>();

export const transferRoutes = [
  serveStream(
    operations.store.export,
    async ({ member, held, response, query: { collection, allowUnready, skipAtomic } }) => {
      const { store } = member;
      const signal = held.hold(response);
      if (!member.isReady() && !allowUnready) {
        throw new Problem(
          'NOT_READY',
          'This member has not caught up, so its export could lack data. Wait, ask another, or pass --allow-unready (allowUnready over HTTP).',
        );
      }
      const isWanted = ({ name }: { name: string }) =>
        collection === undefined || name === collection;
      const atomicMaps = skipAtomic ? [] : (await atomicMapsOf(member, signal)).filter(isWanted);
      const queues = skipAtomic ? undefined : await queuesOf(member, collection);
      const collections = store.backup.collections().filter(isWanted);
      const found = collections.length + atomicMaps.length + (queues?.queueCount ?? 0);
      if (collection !== undefined && found === 0) {
        throw new Problem(
          'NOT_FOUND',
          `There is no collection ${JSON.stringify(collection)} to export. Caches are left out.`,
        );
      }
      const others = exportsInProgress.get(store) ?? 0;
      if (others >= MAX_EXPORTS) {
        const detail = `This member is sending ${others} exports already. Wait, or ask another.`;
        throw new Problem('TOO_MANY_EXPORTS', detail);
      }
      exportsInProgress.set(store, others + 1);
      try {
        await sendExport(member, { collections, atomicMaps, queues }, response, signal);
      } finally {
        exportsInProgress.set(store, exportsInProgress.get(store)! - 1);
      }
    },
  ),
  serveStream(operations.store.import, async ({ member, response, query }) => {
    const body = await readBytes({ response }, maxBodyBytes(member));
    if (!member.isReady() && !member.closing.aborted) {
      throw new Problem(
        'NOT_READY',
        'This member has not caught up, so it cannot tell which ids are there or were removed. Wait, or ask another.',
      );
    }
    const run = () => importBatch(member, body, query);
    const isRead = query.dryRun && !member.closing.aborted;
    replyJson(response, 200, await (isRead ? run() : write(member, query, run)));
  }),
];
