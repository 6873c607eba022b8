import { encoding, rules } from '@uncorded/store';
import type { Entry } from './entry.js';

/** A frame is a run of steps, each one of these bytes and its MessagePack fields. */
export const Step = {
  /** Ids: the members that the sender knows to track anything. It is the first step on a link. */
  trackers: 1,
  /** An id, a name, a key, whether there is a value, and that value. */
  put: 2,
  /** An id. */
  remove: 3,
  /** The sender has put all of its entries on this link, so any others have left. */
  complete: 4,
} as const;

export type Change =
  | { code: typeof Step.trackers; members: string[] }
  | { code: typeof Step.put; entry: Entry }
  | { code: typeof Step.remove; id: number }
  | { code: typeof Step.complete };

export function writeChange(writer: encoding.Writer, change: Change): encoding.Writer {
  writer.byte(change.code);
  if (change.code === Step.trackers) return writer.strings(change.members);
  if (change.code === Step.remove) return writer.number(change.id);
  if (change.code === Step.complete) return writer;
  const { id, name, key, encoded } = change.entry;
  writer.number(id).string(name).string(key);
  return encoded ? writer.boolean(true).encoded(encoded) : writer.boolean(false);
}

/** Checks all of `member`'s frame before it returns any of it. */
export function readChanges(frame: Uint8Array, member: string): Change[] {
  const reader = new encoding.Reader(frame);
  const changes: Change[] = [];
  while (!reader.isAtEnd) changes.push(readChange(reader, member));
  return changes;
}

function readChange(reader: encoding.Reader, member: string): Change {
  const code = reader.byte();
  if (code === Step.trackers) return { code, members: reader.strings() };
  if (code === Step.remove) return { code, id: reader.count() };
  if (code === Step.complete) return { code };
  if (code !== Step.put) throw rules.malformed('a step about presence is unknown');
  const [id, name, key] = [reader.count(), reader.string(), reader.string()];
  const encoded = reader.boolean() ? reader.encoded() : '';
  return { code, entry: { member, id, name, key, encoded } };
}
