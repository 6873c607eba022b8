import { toTaggedJson, untag } from '@uncorded/api/internal';
import { type QueueRecord, queueRecordSchemas } from '@uncorded/queue/internal';
import type { BackupItem } from '@uncorded/store';
import * as z from 'zod';
import { Problem } from '../response/problem.js';
import type { AtomicItem } from './atomic-records.js';

type Item = BackupItem | (AtomicItem & { ts?: undefined });

const expected = (what: string) => ({
  error: ({ input }: { input?: unknown }) =>
    input === undefined ? 'is missing' : `must be ${what}`,
});

const unfit = expected('as an export has it').error;

const text = z.string(expected('a string'));
const anything = z.custom((value) => value !== undefined, 'is missing');
const time = z
  .int(expected('a whole number of milliseconds since 1970'))
  .nonnegative('must not be negative')
  .optional();

const mapKey = z.strictObject({ map: text, key: text, value: anything, expiresAt: time });
const setEntry = z.strictObject({ set: text, id: text, doc: anything, ts: time, expiresAt: time });
const yes = z.literal(true, expected('true'));
const session = z.strictObject({ sessionMap: text, key: text, value: anything, expiresAt: time });
const deletedSession = z.strictObject({
  sessionMap: text,
  key: text,
  deleted: yes,
  expiresAt: time,
});
const count = z.strictObject({ counters: text, key: text, shares: anything, expiresAt: time });
const atomicKey = z.strictObject({ atomicMap: text, key: text, value: anything, expiresAt: time });
const setRemoval = z.strictObject({
  set: text,
  id: text,
  removed: yes,
  expiresAt: time,
});

const QUEUE_FIELDS = Object.keys(queueRecordSchemas) as (keyof typeof queueRecordSchemas)[];

/** Each at its first use, since most members never import. */
const compiled = new Map<z.ZodType, z.ZodType>();

export function lineOf({ kind, name, key, value, ts, expiresAt: time }: Item): string {
  const expiresAt = time === Infinity ? undefined : time;
  const isGone = value === undefined || undefined;
  const fields = {
    map: () => ({ map: name, key, value, expiresAt }),
    set: () => ({ set: name, id: key, doc: value, removed: isGone, ts, expiresAt }),
    'session-map': () => ({ sessionMap: name, key, value, deleted: isGone, expiresAt }),
    counters: () => ({ counters: name, key, shares: value, expiresAt }),
    'atomic-map': () => ({ atomicMap: name, key, value, expiresAt }),
  }[kind]();
  return `${toTaggedJson(fields)}\n`;
}

/** The caller has bounded the line's size and depth. No error quotes it: it may hold a credential. */
export function itemOf(line: string): Item | { kind: 'queue'; record: QueueRecord } {
  const fields = parseObject(line);
  if ('queue' in fields) return { kind: 'queue', record: queueRecordOf(fields) };
  if ('map' in fields) {
    const { map, key, value, expiresAt = Infinity } = check(mapKey, fields);
    return { kind: 'map', name: map, key, value: untag(value), expiresAt };
  }
  if ('deleted' in fields && 'sessionMap' in fields) {
    const { sessionMap, key, expiresAt = Infinity } = check(deletedSession, fields);
    return { kind: 'session-map', name: sessionMap, key, value: undefined, expiresAt };
  }
  if ('sessionMap' in fields) {
    const { sessionMap, key, value, expiresAt = Infinity } = check(session, fields);
    return { kind: 'session-map', name: sessionMap, key, value: untag(value), expiresAt };
  }
  if ('counters' in fields) {
    const { counters, key, shares, expiresAt = Infinity } = check(count, fields);
    return { kind: 'counters', name: counters, key, value: untag(shares), expiresAt };
  }
  if ('atomicMap' in fields) {
    const { atomicMap, key, value, expiresAt = Infinity } = check(atomicKey, fields);
    return { kind: 'atomic-map', name: atomicMap, key, value: untag(value), expiresAt };
  }
  if ('removed' in fields) {
    const { set, id, expiresAt = Infinity } = check(setRemoval, fields);
    return { kind: 'set', name: set, key: id, value: undefined, expiresAt };
  }
  if ('set' in fields) {
    const { set, id, doc, ts, expiresAt = Infinity } = check(setEntry, fields);
    return { kind: 'set', name: set, key: id, value: untag(doc), ts, expiresAt };
  }
  throw invalid(
    'format' in fields || 'end' in fields
      ? "An export's first or last line is among the records. Import one export at a time."
      : 'A record must name its collection, in "map", "set", "sessionMap", "counters", "atomicMap" or "queue".',
  );
}

function queueRecordOf(fields: object): QueueRecord {
  const name = QUEUE_FIELDS.find((it) => it in fields);
  if (name) return check<QueueRecord>(queueRecordSchemas[name], fields, { error: unfit });
  throw invalid(`A queue's record must have one of "${QUEUE_FIELDS.join('", "')}".`);
}

function parseObject(line: string): object {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const where = position ? `, from column ${Number(position) + 1}` : '';
    throw new Problem('MALFORMED_JSON', `It is not JSON${where}. Mend it or remove it.`);
  }
  if (typeof value === 'object' && value !== null) return value;
  throw invalid('A record must be a JSON object.');
}

function check<T>(schema: z.ZodType<T>, fields: object, messages?: { error: typeof unfit }): T {
  if (!compiled.has(schema)) compiled.set(schema, z.compile(schema));
  const { data, success } = compiled.get(schema)!.safeParse(fields);
  if (success) return data as T;
  // Zod copies the messages at each call, which takes longer than the check.
  const issue = schema.safeParse(fields, messages).error!.issues[0]!;
  throw invalid(
    issue.code === 'unrecognized_keys'
      ? `The field ${JSON.stringify(issue.keys[0]!.slice(0, 40))} does not belong in this record.`
      : `The field "${String(issue.path[0])}" ${issue.message}.`,
  );
}

const invalid = (detail: string) => new Problem('INVALID_RECORD', detail);
