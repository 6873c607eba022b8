import { ASK_ALONE, BATCH_TYPE, MAX_BATCH_REQUESTS } from '../formats/batch.js';
import { ESTIMATE_HEADER, LINES_TYPE, noCounts } from '../formats/export-format.js';
import { collectionKinds } from '../formats/kinds.js';
import { choice, type Field, flag, wholeNumber, words } from '../table/field.js';
import { confirmation, prefix } from '../table/fields.js';
import { events, ok, operation } from '../table/operation.js';
import {
  arrayOf,
  count,
  described,
  integer,
  object,
  oneOf,
  recordOf,
  text,
} from '../table/shape.js';

const kind = oneOf(...collectionKinds);

const collection: Field<string> = {
  ...words('Only this collection.'),
  expected: 'the name of a collection',
  read: (name) => name || undefined,
};

/** The operations on all collections together. */
export const store = {
  list: operation({
    id: 'listCollections',
    summary: 'List the collections',
    route: 'GET /v1/collections',
    options: { kind: choice('Only this kind. The default is all.', ...collectionKinds, 'all') },
    output: ok(
      'Those that are open or hold data, by name.',
      arrayOf(object({ name: text, kind, size: count })),
    ),
    isPerMember: true,
  }),
  batch: operation({
    id: 'batch',
    summary: `Make up to ${MAX_BATCH_REQUESTS} requests, each a line of its method, its path and any body`,
    route: 'POST /v1/batch',
    body: { [BATCH_TYPE]: undefined },
    output: {
      status: 200,
      description: `A line for each, as it ends: its number from 0, its status, its headers or "-", and any body. ${ASK_ALONE} means that it must be sent alone.`,
      content: { [BATCH_TYPE]: undefined },
    },
  }),
  watch: operation({
    id: 'watch',
    summary: 'Watch changes',
    route: 'GET /v1/watch',
    input: {
      collection,
      kind: choice(
        'Only this kind. The default is sets and maps. An atomic map needs `collection`.',
        'set',
        'map',
        'session-map',
        'atomic-map',
      ),
    },
    options: { prefix },
    output: events(
      "Events whose data is `{ type, collection, kind, key, value, local }`. An atomic map's also have `version`.",
    ),
  }),
  export: operation({
    id: 'exportRecords',
    summary: 'Stream an export',
    route: 'GET /v1/export',
    options: {
      collection,
      allowUnready: flag('Export even from a member that has not caught up.'),
      skipAtomic: flag('Leave out the atomic maps and the jobs, which need a majority.'),
    },
    output: {
      status: 200,
      description: 'JSON lines. Only a whole export ends with {"end":true,"records":N}.',
      content: { [LINES_TYPE]: undefined },
      headers: { [ESTIMATE_HEADER]: 'About how many records follow.' },
    },
  }),
  import: operation({
    id: 'importRecords',
    summary: "Check or write a batch of an export's records, without its first and last line",
    route: 'POST /v1/import',
    options: {
      dryRun: flag('Check the records, and write nothing.'),
      overwrite: flag('Replace a value that differs, in a map of any kind.'),
      origin: words(
        "The `origin` in the export's first line. The cluster that made it then skips the atomic keys and the jobs that it no longer has.",
      ),
      exportId: words(
        "The `id` in the export's first line. With it and `firstLine`, a job that was imported before is not written again.",
      ),
      firstLine: wholeNumber(
        "The number that errors give to the body's first line.",
        'a whole number',
      ),
      reservedBytes: wholeNumber(
        'The `addedBytes` of the earlier batches of a dry run.',
        'a whole number',
      ),
      reservedJobBytes: wholeNumber('Likewise their `addedJobBytes`.', 'a whole number'),
      ...confirmation,
    },
    body: { [LINES_TYPE]: undefined },
    output: ok(
      'What became of them.',
      object({
        counts: described(`By outcome: ${Object.keys(noCounts()).join(', ')}.`, recordOf(count)),
        addedBytes: integer,
        addedJobBytes: described('What a dry run finds that the jobs would add.', integer),
        newCollections: arrayOf(object({ name: text, kind, line: integer })),
        roomForCollections: integer,
        maxLineBytes: integer,
      }),
    ),
  }),
};
