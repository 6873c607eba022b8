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
  for await (const chunk of chunks) {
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
