import { UncordedError } from '@uncorded/error';
import type { Sender } from '@uncorded/links';
import type { Clock } from '@uncorded/transport';
import { FrameWriter, Step } from './frames.js';

const FRAME_BYTES = 64 * 1024;
/** What a queued frame costs beside its bytes, so that many tiny ones count too. */
const FRAME_OVERHEAD_BYTES = 256;

interface Queued {
  readonly frame: Uint8Array;
  readonly topics: Set<string>;
  readonly count: number;
}

/** The way to one peer's subscribers. A peer that is slow costs bounded memory, and no time. */
export class Outlet {
  /** What the peer subscribes to. */
  readonly topics = new Set<string>();
  readonly #sender: Sender;
  readonly #clock: Clock;
  readonly #maxBytes: number;
  readonly #counters: { dropped: number };
  readonly #writer = new FrameWriter();
  /** Of the frame that is being written. */
  #written = { topics: new Set<string>(), count: 0 };
  #queue: Queued[] = [];
  #queuedBytes = 0;
  #urgentBytes = 0;
  #hasRoom = true;
  #isDue = false;

  constructor(sender: Sender, clock: Clock, maxBytes: number, counters: { dropped: number }) {
    this.#sender = sender;
    this.#clock = clock;
    this.#maxBytes = maxBytes;
    this.#counters = counters;
  }

  /** The steps of one turn share a frame. */
  add(code: number, topic: string, encoded?: string): void {
    this.#writer.add(code, topic, encoded);
    this.#written.topics.add(topic);
    if (code === Step.message) this.#written.count++;
    if (this.#writer.length >= FRAME_BYTES) this.flush();
    else if (!this.#isDue) {
      this.#isDue = true;
      this.#clock.soon(() => {
        this.#isDue = false;
        this.flush();
      });
    }
  }

  /** Goes on the link at once, and so ahead of whatever confirms a later flush. */
  sendUrgently(frame: Uint8Array): void {
    if (this.#sender.send(frame)) return;
    this.#hasRoom = false;
    this.#urgentBytes += frame.length + FRAME_OVERHEAD_BYTES;
    if (this.#urgentBytes <= this.#maxBytes) return;
    this.#sender.close(
      new UncordedError('PEER_STALLED', 'The peer reads no changes of subscriptions.'),
    );
  }

  flush(): void {
    if (this.#writer.length === 0) return;
    this.#closeFrame();
    this.#pump();
    if (this.#queuedBytes <= this.#maxBytes) return;
    const dropped = this.#queue.splice(0);
    this.#queuedBytes = 0;
    for (const { count } of dropped) this.#counters.dropped += count;
    for (const topic of new Set(dropped.flatMap(({ topics }) => [...topics]))) {
      this.#writer.add(Step.gap, topic);
      this.#written.topics.add(topic);
      if (this.#writer.length >= FRAME_BYTES) this.#closeFrame();
    }
    this.#closeFrame();
  }

  drained(): void {
    this.#hasRoom = true;
    this.#urgentBytes = 0;
    this.#pump();
  }

  #closeFrame(): void {
    const frame = this.#writer.take();
    this.#queue.push({ frame, ...this.#written });
    this.#queuedBytes += frame.length + FRAME_OVERHEAD_BYTES;
    this.#written = { topics: new Set(), count: 0 };
  }

  #pump(): void {
    while (this.#hasRoom && this.#queue.length > 0) {
      const { frame } = this.#queue.shift()!;
      this.#queuedBytes -= frame.length + FRAME_OVERHEAD_BYTES;
      this.#hasRoom = this.#sender.send(frame);
    }
  }
}
