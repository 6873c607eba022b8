import { json } from 'node:stream/consumers';
import {
  type BatchResult,
  bothKinds,
  type Counts,
  LINES_TYPE,
  type NewCollection,
  noCounts,
  operations,
  qualifiedName,
  targetOf,
} from '@uncorded/api/internal';
import type { Client } from '@uncorded/client';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import { isError } from '@uncorded/error/internal';
import { counted } from '@uncorded/log';
import { batchesOf } from './batches.js';
import type { Source } from './files.js';
import { linesOf } from './lines.js';
import type { Progress } from './progress.js';

export interface ImportOptions {
  urls: readonly string[];
  dryRun?: boolean;
  overwrite?: boolean;
  /** Also writes the atomic keys and jobs that this cluster has lost since it made the export. */
  revive?: boolean;
}

/** How long peers have to confirm a batch: longer than declaring a crashed one dead takes. */
const CONFIRM_MS = 60_000;

type Query = Record<string, unknown>;

const sumOf = (counts: Counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** Has one member check the whole source, and then write it. */
export async function runImport(
  client: Client,
  source: Source,
  { urls, dryRun, overwrite, revive }: ImportOptions,
  progress: Progress,
): Promise<Counts> {
  let hasWritten = false;
  const post = async (url: string, query: Query, body: Buffer) => {
    const { path } = targetOf(operations.store.import, { ...query, overwrite }, UncordedError);
    const waitMs = body.length > 0 ? CONFIRM_MS : 0;
    const headers = { 'content-type': LINES_TYPE };
    const response = await client
      .request({ method: 'POST', path, headers, body, url, waitMs })
      .catch((error) => {
        if (codeOf(error) === 'OUTCOME_UNKNOWN') throw lost(url, error, !query.dryRun);
        throw codeOf(error) === 'UNREACHABLE' && hasWritten ? lost(url, error, true) : error;
      });
    hasWritten ||= !query.dryRun;
    return (await json(response.body)) as BatchResult;
  };
  // No failover after this: a second member might not yet have what the first one issued.
  const {
    url,
    maxLineBytes,
    counts: known,
  } = await firstReady(urls, (url) => post(url, { dryRun: true }, Buffer.alloc(0)));

  // A member of 0.1.0 would refuse `origin`.
  const sendsOrigin = !revive && 'gone' in known;

  async function pass(label: string, counts: Counts, query: () => Query, plan?: Plan) {
    let bytesRead = 0;
    async function* chunks() {
      for await (const chunk of source.read()) {
        bytesRead += chunk.length;
        yield chunk;
      }
    }
    const batches = batchesOf(linesOf(chunks(), maxLineBytes));
    for await (const { body, firstLine, ...names } of batches) {
      const result = await post(url, { ...query(), firstLine, ...(sendsOrigin && names) }, body);
      plan?.add(result);
      for (const name of Object.keys(counts) as (keyof Counts)[])
        counts[name] += result.counts[name] ?? 0;
      progress.show(label, sumOf(counts), source.size && bytesRead / source.size);
    }
  }

  const plan = new Plan();
  const checked = noCounts();
  const done = noCounts();
  let outcome = () => 'Nothing was written.';
  try {
    await pass('Checking', checked, () => ({ dryRun: true, ...plan.reserved() }), plan);
    if (dryRun) return checked;
    outcome = () =>
      `The import stopped with ${counted(sumOf(done), 'record')} of ${sumOf(checked).toLocaleString('en-US')} confirmed. Run it again to finish.`;
    // Waiting for every peer keeps their queues short, and makes a finished import safe.
    await pass('Importing', done, () => ({ peers: 'all', timeout: CONFIRM_MS }));
    return done;
  } catch (error) {
    if (isError(error) && 'code' in error) error.message += ` ${outcome()}`;
    throw error;
  } finally {
    progress.clear();
  }
}

/** The client's code is about one request. Whether data may have changed depends on the whole import. */
function lost(url: string, { cause }: Error, mayHaveWritten: boolean): UncordedError {
  const code = mayHaveWritten ? 'OUTCOME_UNKNOWN' : 'UNREACHABLE';
  return new UncordedError(code, `${url} did not answer (${messageOf(cause)}).`, { cause });
}

async function firstReady(urls: readonly string[], probe: (url: string) => Promise<BatchResult>) {
  const errors: unknown[] = [];
  for (const url of urls) {
    try {
      return { url, ...(await probe(url)) };
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors.find((error) => codeOf(error) === 'NOT_READY') ?? errors[0];
}

/** What the batches checked so far would add, which the member does not remember. */
class Plan {
  #bytes = 0;
  #jobBytes = 0;
  readonly #collections = new Map<string, NewCollection>();

  /** A member of a release without jobs would refuse `reservedJobBytes`. */
  reserved(): Query {
    return { reservedBytes: this.#bytes, reservedJobBytes: this.#jobBytes || undefined };
  }

  add({ addedBytes, addedJobBytes = 0, newCollections, roomForCollections }: BatchResult): void {
    this.#bytes += addedBytes;
    this.#jobBytes += addedJobBytes;
    for (const collection of newCollections) {
      const { kind, line } = collection;
      const name = qualifiedName(collection);
      const earlier = this.#collections.get(name);
      if (earlier?.kind === kind) continue;
      if (earlier)
        throw new UncordedError('COLLECTION_MISMATCH', `Line ${line}: ${bothKinds(earlier)}`);
      if (this.#collections.size >= roomForCollections) {
        throw new UncordedError(
          'TOO_MANY_COLLECTIONS',
          `Line ${line}: The member has room for only ${counted(roomForCollections, 'more collection')}. Raise limits.maxCollections.`,
        );
      }
      this.#collections.set(name, collection);
    }
  }
}

const MEANINGS: Record<keyof Counts, string> = {
  written: 'written',
  removed: 'marked as removed',
  present: 'skipped: already there',
  differs: "skipped: there with another value (--overwrite replaces a map's)",
  barred: 'skipped: the cluster has removed the id',
  gone: 'skipped: atomic keys and jobs that this cluster has since taken, finished or deleted (--revive brings them back)',
  expired: 'skipped: expired',
};

export function summaryOf(counts: Counts, dryRun = false): string {
  const total = counted(sumOf(counts), 'record');
  const width = sumOf(counts).toLocaleString('en-US').length;
  const rows = (Object.keys(MEANINGS) as (keyof Counts)[])
    .filter((name) => name === 'written' || counts[name] > 0)
    .map((name) => `  ${counts[name].toLocaleString('en-US').padStart(width)} ${MEANINGS[name]}\n`);
  const head = dryRun
    ? `Checked ${total}, and wrote nothing. An import would have:`
    : `Read ${total}:`;
  return `${head}\n${rows.join('')}`;
}
