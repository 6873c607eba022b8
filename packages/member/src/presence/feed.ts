import type { Sender } from '@uncorded/links';
import { encoding } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { bytesOf, type Entry } from './entry.js';
import { type Change, Step, writeChange } from './frames.js';

const FRAME_BYTES = 64 * 1024;

/**
 * Sends this member's entries over one link, in rounds. It notes which entries have changed, and
 * queues no changes, so a slow peer costs memory in proportion to the entries and loses nothing.
 */
export class Feed {
  readonly #sender: Sender;
  readonly #sendSoon: () => void;
  readonly #writer = new encoding.Writer();
  /** For the next round, each with whether the peer has yet to hear of it. */
  #changed = new Map<Entry, boolean>();
  #removed: number[] = [];
  /** What is left of this round, with the next step last. */
  #round: Change[];
  #hasRoom = true;

  constructor(sender: Sender, clock: Clock, entries: Iterable<Entry>, trackers: string[]) {
    this.#sender = sender;
    this.#sendSoon = oncePerTurn(clock, () => this.#send());
    this.#round = roundOf(entries, [{ code: Step.complete }]);
    writeChange(this.#writer, { code: Step.trackers, members: trackers });
    this.#send();
  }

  /** The entries and removals that wait. */
  get backlog(): number {
    return this.#round.length + this.#changed.size + this.#removed.length;
  }

  put(entry: Entry, isNew: boolean): void {
    if (!this.#changed.has(entry)) this.#changed.set(entry, isNew);
    this.#sendSoon();
  }

  remove(entry: Entry): void {
    if (!this.#changed.get(entry)) this.#removed.push(entry.id);
    this.#changed.delete(entry);
    this.#sendSoon();
  }

  drained(): void {
    this.#hasRoom = true;
    if (this.backlog > 0) this.#sendSoon();
  }

  close(): void {
    this.#hasRoom = false;
  }

  /** One frame a turn, so that many entries do not stall the application. */
  #send(): void {
    if (!this.#hasRoom || this.backlog === 0) return;
    if (this.#round.length === 0) this.#beginRound();
    const writer = this.#writer;
    for (let next = this.#round.at(-1); next; next = this.#round.at(-1)) {
      const bytes = next.code === Step.put ? bytesOf(next.entry) : 0;
      if (writer.length > 0 && writer.length + bytes > FRAME_BYTES) break;
      writeChange(writer, this.#round.pop()!);
    }
    if (!this.#sender.send(writer.take())) this.#hasRoom = false;
    if (this.backlog > 0) this.#sendSoon();
  }

  /** Removals go last, or a key that passes from one entry to another would seem to leave. */
  #beginRound(): void {
    const removals = this.#removed.map((id): Change => ({ code: Step.remove, id }));
    this.#round = roundOf(this.#changed.keys(), removals);
    this.#changed = new Map();
    this.#removed = [];
  }
}

function roundOf(entries: Iterable<Entry>, ending: Change[]): Change[] {
  const puts = Array.from(entries, (entry): Change => ({ code: Step.put, entry }));
  return puts.concat(ending).reverse();
}
