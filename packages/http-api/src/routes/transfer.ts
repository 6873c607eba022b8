import { ESTIMATE_HEADER, LINES_TYPE } from '@uncorded/client/internal';
import type { BatchResult } from '@uncorded/client/protocol';
import type { Store } from '@uncorded/store';
import * as z from 'zod';
import * as shapes from '../openapi/shapes.js';
import { readBytes } from '../request/body.js';
import { deleteQuery, valueQuery, watchQuery } from '../request/queries.js';
import { write } from '../request/write.js';
import { Problem } from '../response/problem.js';
import { replyJson } from '../response/reply.js';
import { json, route } from '../routing/route.js';
import { atomicMapsOf } from '../transfer/atomic-records.js';
import { sendExport } from '../transfer/export-stream.js';
import { importBatch, maxBodyBytes } from '../transfer/import-batch.js';

/** Limited because each export holds a list of a collection's keys in memory. */
const MAX_EXPORTS = 4;
const exportsInProgress = new WeakMap<Store, number>();

const flag = (description: string) => valueQuery.shape.siblings.unwrap().describe(description);
const count = (description: string) =>
  z
    .string()
    .regex(/^-?\d{1,15}$/, 'must be a whole number')
    .transform(Number)
    .describe(description);

const exportQuery = z
  .strictObject({
    collection: watchQuery.shape.collection,
    allowUnready: flag('Export even from a member that has not caught up.'),
    skipAtomic: flag('Leave out the atomic maps, which need a majority.'),
  })
  .partial();

const importQuery = z
  .strictObject({
    dryRun: flag('Check the records, and write nothing.'),
    overwrite: flag('Replace a value that differs, in a map of any kind.'),
    firstLine: count("The number that errors give to the body's first line."),
    reservedBytes: count('The `addedBytes` of the earlier batches of a dry run.'),
    ...deleteQuery.shape,
  })
  .partial();

const batchResult = z.object({
  counts: z.record(
    z.enum(['written', 'removed', 'present', 'differs', 'barred', 'expired']),
    z.int(),
  ),
  addedBytes: z.int(),
  newCollections: z.array(z.object({ name: z.string(), kind: shapes.kind, line: z.int() })),
  roomForCollections: z.int(),
  maxLineBytes: z.int(),
}) satisfies z.ZodType<BatchResult>;

export const transferRoutes = [
  route({
    method: 'GET',
    path: '/v1/export',
    query: exportQuery,
    about: {
      id: 'exportRecords',
      summary: 'Stream an export',
      reply: {
        status: 200,
        description: 'JSON lines. Only a whole export ends with {"end":true,"records":N}.',
        content: { [LINES_TYPE]: undefined },
        headers: { [ESTIMATE_HEADER]: 'About how many records follow.' },
      },
    },
    async handle({ member, held, response, query: { collection, allowUnready, skipAtomic } }) {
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
      const collections = store.collections().filter(isWanted);
      if (collection !== undefined && collections.length + atomicMaps.length === 0) {
        throw new Problem('NOT_FOUND', `There is no collection ${JSON.stringify(collection)}.`);
      }
      const others = exportsInProgress.get(store) ?? 0;
      if (others >= MAX_EXPORTS) {
        const detail = `This member is sending ${others} exports already. Wait, or ask another.`;
        throw new Problem('TOO_MANY_EXPORTS', detail);
      }
      exportsInProgress.set(store, others + 1);
      try {
        await sendExport(member, { collections, atomicMaps }, response, signal);
      } finally {
        exportsInProgress.set(store, exportsInProgress.get(store)! - 1);
      }
    },
  }),
  route({
    method: 'POST',
    path: '/v1/import',
    query: importQuery,
    about: {
      id: 'importRecords',
      summary: "Check or write a batch of an export's records, without its first and last line",
      body: { [LINES_TYPE]: undefined },
      reply: { status: 200, description: 'What became of them.', content: json(batchResult) },
    },
    async handle({ member, request, response, query }) {
      const body = await readBytes({ request, response }, maxBodyBytes(member.store.limits));
      if (!member.isReady() && !member.closing.aborted) {
        throw new Problem(
          'NOT_READY',
          'This member has not caught up, so it cannot tell which ids are there or were removed. Wait, or ask another.',
        );
      }
      const run = () => importBatch(member, body, query);
      const isRead = query.dryRun && !member.closing.aborted;
      replyJson(response, 200, await (isRead ? run() : write(member, query, run)));
    },
  }),
];
