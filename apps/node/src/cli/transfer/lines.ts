import { UncordedError } from '../../errors.js';

type Chunks = AsyncIterable<Buffer>;

const LINE_END = /\r\n|\n|\r/;
/** Enough to tell an encoding by. */
const HEAD_BYTES = 4;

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
      if (head.length < HEAD_BYTES) continue;
      const encoding = wideEncodingOf(head);
      if (encoding) decoder = new TextDecoder(encoding, { fatal: true });
      head = undefined;
    }
    yield decoder ? recode(chunk) : chunk;
  }
  if (head) yield head;
  if (decoder) yield recode();
}

/** An export begins with ASCII, so its zero bytes show UTF-16 where there is no byte order mark. */
function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, HEAD_BYTES);
  if (start.startsWith('1f8b')) {
    throw badExport('The file is compressed. Use: gunzip -c FILE | uncorded import -');
  }
  if (/^0000|^(..00|fffe)0000$/.test(start))
    throw badExport('The file is UTF-32. Save it as UTF-8.');
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : undefined;
}
