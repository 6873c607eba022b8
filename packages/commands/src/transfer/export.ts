import { ESTIMATE_HEADER, operations, targetOf } from '@uncorded/api/internal';
import type { Client } from '@uncorded/client';
import { messageOf, UncordedError } from '@uncorded/error';
import { fieldsOf } from './batches.js';
import type { Progress } from './progress.js';

export interface ExportOptions {
  collection?: string;
  allowUnready?: boolean;
  skipAtomic?: boolean;
  setAside?: boolean;
}

const LINE_FEED = 0x0a;
/** Enough to hold the export's last line. */
const TAIL_BYTES = 128;

/** Hands a member's export to `save`, as chunks that end in an error unless it came whole. */
export async function runExport(
  client: Client,
  { collection, allowUnready, skipAtomic, setAside }: ExportOptions,
  progress: Progress,
  save: (chunks: AsyncIterable<Buffer>) => Promise<void>,
): Promise<{ records: number; bytes: number }> {
  const { path } = setAside
    ? targetOf(operations.member.exportSetAside, { collection }, UncordedError)
    : targetOf(operations.store.export, { collection, allowUnready, skipAtomic }, UncordedError);
  const { headers, body } = await client.request({ method: 'GET', path });
  const estimate = Number(headers[ESTIMATE_HEADER]);
  let lines = 0;
  let bytes = 0;

  async function* checked() {
    let tail = '';
    try {
      for await (const chunk of body as AsyncIterable<Buffer>) {
        for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) {
          lines++;
        }
        bytes += chunk.length;
        tail = (tail + chunk.subarray(-TAIL_BYTES).toString('latin1')).slice(-TAIL_BYTES);
        progress.show('Exporting', Math.max(0, lines - 1), lines / estimate);
        yield chunk;
      }
    } catch (error) {
      // A reader that has gone is not the member's fault.
      throw body.errored === error ? cutShort(messageOf(error)) : error;
    }
    const { end, records } = fieldsOf(tail.split('\n').at(-2) ?? '');
    if (end !== true || records !== lines - 2) throw cutShort('its last line did not come');
  }

  // `save` may fail before it reads, and then nothing else handles the body's error.
  body.on('error', () => {});
  try {
    await save(checked());
  } finally {
    body.destroy();
    progress.clear();
  }
  return { records: lines - 2, bytes };
}

const cutShort = (why: string) =>
  new UncordedError('EXPORT_CUT_SHORT', `The export was cut short (${why}). Run it again.`);
