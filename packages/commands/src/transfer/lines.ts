import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { UncordedError } from '@uncorded/error';

type Chunks = AsyncIterable<Buffer>;

const LINE_END = /\r\n|\n|\r/;

export const badExport = (message: string) => new UncordedError('INVALID_EXPORT', message);

/**
 * The lines of a file, a chunk's worth at a time. Each is its UTF-8 with one character for a byte,
 * so it is measured and passed on as it is, and the member names a line whose bytes are wrong.
 */
export async function* linesOf(chunks: Chunks, maxLineBytes: number): AsyncGenerator<string[]> {
  let rest = '';
  let count = 0;
  let endedInReturn = false;
  for await (const chunk of asUtf8(chunks)) {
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

/** Windows PowerShell's `>` writes UTF-16, with a byte order mark. UTF-8 passes as it is. */
async function* asUtf8(chunks: Chunks): Chunks {
  let head = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  const recode = (bytes?: Buffer) => {
    try {
      return Buffer.from(decoder!.decode(bytes, { stream: bytes !== undefined }));
    } catch {
      throw badExport('The file is not valid UTF-16. It is damaged, or was cut short.');
    }
  };
  for await (let chunk of chunks) {
    if (head.length < 2) {
      head = chunk = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      const encoding = getBOMEncoding(head);
      if (encoding && encoding !== 'utf-8') decoder = new TextDecoder(encoding, { fatal: true });
    }
    yield decoder ? recode(chunk) : chunk;
  }
  if (head.length < 2) yield head;
  if (decoder) yield recode();
}
