import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { UncordedError } from '@uncorded/error';

type Chunks = AsyncIterable<Buffer>;

const LINE_END = /\r\n|\n|\r/;
const UTF16_BOM_BYTES = 2;

export const badExport = (message: string) => new UncordedError('INVALID_EXPORT', message);

/**
 * The lines of a file, a chunk's worth at a time. Each is its UTF-8 with one character for a byte,
 * so it is measured and passed on as it is, and the member names a line whose bytes are wrong.
 */
export async function* linesOf(chunks: Chunks, maxLineBytes: number): AsyncGenerator<string[]> {
  let rest = '';
  let count = 0;
  let endedInReturn = false;
  for await (const chunk of asUtf8(chunks, () => count + 1)) {
    if (chunk.length === 0) continue;
    const text = chunk.toString('latin1', endedInReturn && chunk[0] === 0x0a ? 1 : 0);
    endedInReturn = text.endsWith('\r');
    const lines = text.split(LINE_END);
    lines[0] = rest + lines[0];
    const tooLong = lines.findIndex((line) => line.length > maxLineBytes);
    if (tooLong >= 0) {
      throw badExport(
        `Line ${count + tooLong + 1}: It is over ${maxLineBytes} bytes, which is more than this member can store in one record. Raise limits.maxValueBytes.`,
      );
    }
    rest = lines.pop()!;
    count += lines.length;
    yield lines;
  }
  yield [rest];
}

async function* asUtf8(chunks: Chunks, lineNumber: () => number): Chunks {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  const recode = (chunk?: Buffer) => {
    try {
      return Buffer.from(decoder!.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw badExport(
        `Line ${lineNumber()} or one soon after is not valid UTF-16. The file is damaged or was cut short.`,
      );
    }
  };
  for await (let chunk of chunks) {
    if (head) {
      head = chunk = Buffer.concat([head, chunk]);
      if (head.length < UTF16_BOM_BYTES) continue;
      const encoding = getBOMEncoding(head) ?? 'utf-8';
      if (encoding !== 'utf-8') decoder = new TextDecoder(encoding, { fatal: true });
      head = undefined;
    }
    yield decoder ? recode(chunk) : chunk;
  }
  if (head) yield head;
  if (decoder) yield recode();
}
