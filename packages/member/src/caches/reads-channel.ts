import type { Channel, Receiver, Sender } from '@uncorded/links';
import { encoding, type Store } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { channelNumbers } from '../channels/numbers.js';

const FRAME_BYTES = 16 * 1024;

/** Tells peers which cached keys are read here, so that they evict those last. A frame is pairs of strings. */
export class ReadsChannel implements Channel {
  readonly number = channelNumbers.cacheReads;
  readonly feature = 'cache-reads';
  readonly maxFrameBytes: number;
  readonly #store: Pick<Store, 'peerHasRead'>;
  readonly #senders = new Set<Sender>();
  readonly #writer = new encoding.Writer();
  readonly #sendSoon: () => void;

  constructor(clock: Clock, store: Pick<Store, 'peerHasRead' | 'maxFrameBytes'>) {
    this.maxFrameBytes = store.maxFrameBytes;
    this.#store = store;
    this.#sendSoon = oncePerTurn(clock, () => this.#send());
  }

  tell(cache: string, key: string): void {
    if (this.#senders.size === 0) return;
    this.#writer.string(cache).string(key);
    if (this.#writer.length < FRAME_BYTES) this.#sendSoon();
    else this.#send();
  }

  open(sender: Sender): Receiver {
    this.#senders.add(sender);
    return {
      receive: (frame) => {
        const reader = new encoding.Reader(frame);
        while (!reader.isAtEnd) this.#store.peerHasRead(reader.string(), reader.string());
      },
      close: () => this.#senders.delete(sender),
    };
  }

  #send(): void {
    if (this.#writer.length === 0) return;
    const frame = this.#writer.take();
    for (const sender of this.#senders) sender.sendOrDrop(frame);
  }
}
