import { type Condition, conditions } from '@uncorded/health';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import type { Clock, Timer } from '@uncorded/transport';
import { channelNumbers } from '../channels/numbers.js';
import { Deaths } from './deaths.js';
import { decodeFrame, encodeFrame, type Frame, MAX_FRAME_BYTES } from './frames.js';

const CHECK_INTERVAL_MS = 1_000;

/** Tells peers what they cannot see for themselves. While all is well, it sends nothing. */
export class HealthChannel implements Channel {
  readonly number = channelNumbers.health;
  readonly feature = 'health';
  readonly maxFrameBytes = MAX_FRAME_BYTES;
  readonly deaths: Deaths;
  readonly #clock: Clock;
  readonly #ownConditions: () => Condition[];
  readonly #peers = new Map<string, { sender: Sender; told: string; conditions: Condition[] }>();
  #timer: Timer | undefined;

  constructor(clock: Clock, ownConditions: () => Condition[]) {
    this.#clock = clock;
    this.#ownConditions = ownConditions;
    this.deaths = new Deaths(clock, {
      died: (death) => this.#tellAll({ deaths: [death] }),
      settled: (id) => this.#tellAll({ settled: [id] }),
    });
  }

  /** Of each linked peer. */
  peerConditions(): [id: string, Condition[]][] {
    return Array.from(this.#peers, ([id, peer]) => [id, peer.conditions]);
  }

  open(sender: Sender): Receiver {
    const peer = { sender, told: '', conditions: [] as Condition[] };
    this.#peers.set(sender.peer.id, peer);
    this.deaths.linkOpened(sender.peer.id);
    const deaths = this.deaths.list();
    if (deaths.length > 0) send(sender, { deaths });
    this.#tellConditions();
    return {
      receive: (bytes) => {
        const { conditions: named, deaths = [], settled = [] } = decodeFrame(bytes);
        if (named) peer.conditions = conditions.filter((it) => named.includes(it));
        for (const id of settled) this.deaths.settle(id);
        const outdated = deaths.map(({ id }) => id).filter((id) => this.deaths.isSettled(id));
        if (outdated.length > 0) send(sender, { settled: outdated });
        this.deaths.merge(deaths);
      },
      close: () => {
        this.#peers.delete(sender.peer.id);
        this.deaths.linkClosed(sender.peer.id);
        if (this.#peers.size === 0) this.#timer?.cancel();
      },
    };
  }

  #tellAll(frame: Frame): void {
    for (const { sender } of this.#peers.values()) send(sender, frame);
  }

  #tellConditions(): void {
    this.#timer?.cancel();
    this.#timer = this.#clock.after(CHECK_INTERVAL_MS, () => this.#tellConditions());
    const conditions = this.#ownConditions();
    const summary = conditions.join();
    for (const peer of this.#peers.values()) {
      if (peer.told === summary) continue;
      peer.told = summary;
      send(peer.sender, { conditions });
    }
  }
}

/** Frames come only with a change, so they need not wait for room. */
function send(sender: Sender, frame: Frame): void {
  sender.send(encodeFrame(frame));
}
