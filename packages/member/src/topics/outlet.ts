import { UncordedError } from '@uncorded/error';
import type { Sender } from '@uncorded/links';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { FrameWriter, PREFIX_FEATURE, Step } from './frames.js';
import { PrefixMap } from './prefix-map.js';
import type { Queue, QueueBudget } from './queue-budget.js';

const FRAME_BYTES = 64 * 1024;
/** What a queued frame costs beside its bytes, so that many tiny ones count too. */
const FRAME_OVERHEAD_BYTES = 256;

/** The subscriptions that get a gap if a frame is dropped, and how many messages it holds. */
interface Contents {
  readonly topics: Set<string>;
  readonly prefixes: Set<string>;
  count: number;
}

interface Queued extends Contents {
  readonly frame: Uint8Array;
  readonly mark: number;
}

const noContents = (): Contents => ({ topics: new Set(), prefixes: new Set(), count: 0 });

export interface OutletContext {
  readonly clock: Clock;
  /** For each peer. */
  readonly maxBytes: number;
  /** For all peers together. */
  readonly budget: QueueBudget;
  readonly counters: { dropped: number };
}

/** The way to one peer's subscribers. A peer that is slow costs bounded memory, and no time. */
export class Outlet implements Queue {
  bytes = 0;
  /** What the peer subscribes to. */
  readonly topics = new Set<string>();
  readonly prefixes = new PrefixMap<string>();
  readonly knowsPrefixes: boolean;
  readonly #sender: Sender;
  readonly #context: OutletContext;
  readonly #flushSoon: () => void;
  readonly #writer = new FrameWriter();
  /** Of the frame that is being written. */
  #written = noContents();
  #queue: Queued[] = [];
  #urgentBytes = 0;
  #hasRoom = true;

  constructor(sender: Sender, context: OutletContext) {
    this.knowsPrefixes = sender.peer.features.has(PREFIX_FEATURE);
    this.#sender = sender;
    this.#context = context;
    this.#flushSoon = oncePerTurn(context.clock, () => this.flush());
  }

  get oldestMark(): number {
    return this.#queue[0]?.mark ?? 0;
  }

  /** Sends the message if the peer subscribes to it. */
  offer(topic: string, encoded: string): void {
    if (this.topics.has(topic)) this.#written.topics.add(topic);
    else {
      if (this.prefixes.size === 0) return;
      const prefixes = this.prefixes.matching(topic);
      if (prefixes.length === 0) return;
      // A prefix covers any number of topics, so a gap for each of those would have no bound.
      for (const prefix of prefixes) this.#written.prefixes.add(prefix);
    }
    this.#writer.add(Step.message, topic, encoded);
    this.#written.count++;
    this.#flushInTime();
  }

  add(code: number, topic: string): void {
    this.#write(code, topic);
    this.#flushInTime();
  }

  /** Goes on the link at once, and so ahead of whatever confirms a later flush. */
  sendUrgently(frame: Uint8Array): void {
    if (this.#sender.send(frame)) return;
    this.#hasRoom = false;
    this.#urgentBytes += frame.length + FRAME_OVERHEAD_BYTES;
    if (this.#urgentBytes <= this.#context.maxBytes) return;
    this.#sender.close(
      new UncordedError('PEER_STALLED', 'The peer reads no changes of subscriptions.'),
    );
  }

  flush(): void {
    if (this.#writer.length === 0) return;
    this.#closeFrame();
    this.#pump();
    if (this.bytes > this.#context.maxBytes) this.drop();
    this.#context.budget.trim();
  }

  drop(): void {
    if (this.#writer.length > 0) this.#closeFrame();
    const dropped = this.#clear();
    for (const { count } of dropped) this.#context.counters.dropped += count;
    for (const [code, field] of [
      [Step.gap, 'topics'],
      [Step.prefixGap, 'prefixes'],
    ] as const) {
      for (const topic of new Set(dropped.flatMap((it) => [...it[field]]))) {
        this.#write(code, topic);
        if (this.#writer.length >= FRAME_BYTES) this.#closeFrame();
      }
    }
    this.#closeFrame();
  }

  drained(): void {
    this.#hasRoom = true;
    this.#urgentBytes = 0;
    this.#pump();
  }

  close(): void {
    this.#writer.take();
    this.#clear();
  }

  #write(code: number, topic: string): void {
    this.#writer.add(code, topic);
    this.#written[code === Step.prefixGap ? 'prefixes' : 'topics'].add(topic);
  }

  /** The steps of one turn share a frame. */
  #flushInTime(): void {
    if (this.#writer.length >= FRAME_BYTES) this.flush();
    else this.#flushSoon();
  }

  #clear(): Queued[] {
    this.#release(this.bytes);
    return this.#queue.splice(0);
  }

  #release(bytes: number): void {
    this.bytes -= bytes;
    this.#context.budget.release(bytes);
  }

  #closeFrame(): void {
    const frame = this.#writer.take();
    const bytes = frame.length + FRAME_OVERHEAD_BYTES;
    this.#queue.push({ frame, ...this.#written, mark: this.#context.budget.take(bytes) });
    this.bytes += bytes;
    this.#written = noContents();
  }

  #pump(): void {
    while (this.#hasRoom && this.#queue.length > 0) {
      const { frame } = this.#queue.shift()!;
      this.#release(frame.length + FRAME_OVERHEAD_BYTES);
      this.#hasRoom = this.#sender.send(frame);
    }
  }
}
