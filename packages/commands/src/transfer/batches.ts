import {
  FORMAT_NAME,
  FORMAT_VERSION,
  MAX_BATCH_BYTES,
  MAX_BATCH_LINES,
  VERSION_WITHOUT_JOBS,
} from '@uncorded/api/internal';
import { counted } from '@uncorded/log';
import { badExport } from './lines.js';

export interface Batch {
  /** Blank lines stay in, so that the member counts lines as an editor does. */
  body: Buffer;
  firstLine: number;
  /** Which cluster's log the export's atomic keys are from, if it says. */
  origin: string | undefined;
  /** Only an export with jobs has one. */
  exportId: string | undefined;
}

/** The longest that an export's first or last line can be. */
const MAX_MARKER_LENGTH = 4096;

const decoded = (line: string) => Buffer.from(line, 'latin1').toString().trim();
const isBlank = (line: string) => line[0] !== '{' && decoded(line) === '';

/** The records between an export's first line and its last. It throws if either is wrong. */
export async function* batchesOf(groups: AsyncIterable<string[]>): AsyncGenerator<Batch> {
  let number = 0;
  let lastLine = 0;
  let end: { records?: unknown; line: number } | undefined;
  let records = 0;
  let lines: string[] = [];
  let bytes = 0;
  let firstLine = 0;
  let origin: string | undefined;
  let exportId: string | undefined;
  const take = (): Batch => {
    const body = Buffer.from(lines.join('\n'), 'latin1');
    lines = [];
    bytes = 0;
    return { body, firstLine, origin, exportId };
  };

  for await (const group of groups) {
    for (const line of group) {
      number++;
      if (isBlank(line)) {
        if (lines.length > 0 && lines.length < MAX_BATCH_LINES && bytes++ < MAX_BATCH_BYTES) {
          lines.push('');
        }
        continue;
      }
      const isFirst = lastLine === 0;
      lastLine = number;
      if (isFirst) {
        checkFirstLine(line, number);
        origin = nameIn(line, number, 'origin');
        exportId = nameIn(line, number, 'id');
      } else if (end) {
        throw badExport(
          `Line ${number}: It follows the export's last line, which is line ${end.line}. Import one export at a time.`,
        );
      } else if (line.includes('"end"') && fieldsOf(line).end === true) {
        end = { records: fieldsOf(line).records, line: number };
      } else {
        // A full batch waits for the next record, so that a last line that was cut is not sent.
        if (lines.length >= MAX_BATCH_LINES || bytes >= MAX_BATCH_BYTES) yield take();
        if (lines.length === 0) firstLine = number;
        lines.push(line);
        bytes += line.length + 1;
        records++;
      }
    }
  }

  if (lastLine === 0)
    throw badExport('The input is empty. Give a file that "uncorded export" wrote.');
  if (!end) {
    throw badExport(
      `Line ${lastLine}: The file ends here, and not with a line such as {"end":true}. It was cut short or damaged. Use a whole copy.`,
    );
  }
  if (lines.length > 0) yield take();
  if (end.records !== undefined && end.records !== records) {
    throw badExport(
      `Line ${end.line}: Its "records" does not match the ${counted(records, 'record')} above it. If you added or removed lines on purpose, change this one to {"end":true}.`,
    );
  }
}

function checkFirstLine(line: string, number: number): void {
  const { format, version: given } = fieldsOf(line);
  const version = format === FORMAT_NAME && Number.isInteger(given) ? (given as number) : 0;
  if (version >= 1 && version <= FORMAT_VERSION) return;
  if (line.startsWith('\x1f\x8b')) {
    throw badExport('The file is compressed. Use: gunzip -c FILE | uncorded import -');
  }
  if (line.includes('\0')) {
    throw badExport('The file is UTF-32, UTF-16 with no BOM, or not text. Save it as UTF-8.');
  }
  throw badExport(
    version > FORMAT_VERSION
      ? `Line ${number}: The export has version ${version}, and this release reads up to version ${FORMAT_VERSION}. Upgrade uncorded.`
      : `Line ${number}: An export is JSON lines, and begins with {"format":"${FORMAT_NAME}","version":${VERSION_WITHOUT_JOBS}}. Give a file that "uncorded export" wrote.`,
  );
}

function nameIn(line: string, number: number, field: 'origin' | 'id'): string | undefined {
  const name = fieldsOf(line)[field];
  if (name === undefined || (typeof name === 'string' && /^[\w-]+$/.test(name))) return name;
  throw badExport(
    `Line ${number}: Its "${field}" is damaged. Use a whole copy, or remove that field.`,
  );
}

/** Parses what may be an export's first or last line. A long or malformed line gives `{}`. */
export function fieldsOf(line: string): Record<string, unknown> {
  if (line.length > MAX_MARKER_LENGTH) return {};
  try {
    return Object(JSON.parse(decoded(line)));
  } catch {
    return {};
  }
}
