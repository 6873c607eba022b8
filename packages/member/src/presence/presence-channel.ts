import { UncordedError } from '@uncorded/error';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import type { Store, StoreLimits } from '@uncorded/store';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { channelNumbers } from '../channels/numbers.js';
import { Arrival } from './arrival.js';
import { bytesOf, type Entry } from './entry.js';
import { Feed } from './feed.js';
import { readChanges, Step } from './frames.js';
import type { PresenceLimits } from './limits.js';
import { PeerEntries } from './peer-entries.js';
import { Roster } from './roster.js';
import { PresenceWatchers } from './watchers.js';

const MAX_LISTED_NAMES = 256;
/** So that the end of a member with many entries does not stall the application. */
const REMOVALS_PER_TURN = 2_000;

export interface PresenceStats {
  /** The entries that this member tracks, and what they count against `maxTrackedBytes`. */
  tracked: number;
  trackedBytes: number;
  /** Of all members. */
  entries: number;
  keys: number;
  /** Changes that wait to be sent, summed over the peers. */
  unsent: number;
  /** The 256 with the most keys. */
  names: { name: string; size: number }[];
}

export interface PresenceChannelOptions {
  readonly id: string;
  readonly clock: Clock;
  readonly store: Pick<Store, 'limits' | 'maxFrameBytes'>;
  readonly limits: PresenceLimits;
  livePeers(): Iterable<string>;
  onError(error: unknown): void;
}

/** Each member sends its own entries to each peer, which shows them while it is linked or alive. */
export class PresenceChannel implements Channel {
  readonly number = channelNumbers.presence;
  readonly feature = 'presence';
  readonly maxFrameBytes: number;
  readonly valueLimits: StoreLimits;
  readonly roster = new Roster((...change) => this.watchers.changed(...change));
  readonly watchers: PresenceWatchers;
  readonly arrival: Arrival;
  readonly #options: PresenceChannelOptions;
  readonly #own = new Set<Entry>();
  readonly #peers = new Map<string, PeerEntries>();
  /** By linked peer. */
  readonly #feeds = new Map<string, Feed>();
  readonly #goOnRemoving: () => void;
  #ownBytes = 0;
  #lastId = 0;
  #isClosed = false;

  constructor(options: PresenceChannelOptions) {
    const { clock, store, onError } = options;
    this.#options = options;
    this.#goOnRemoving = oncePerTurn(clock, () => this.livePeersChanged());
    this.maxFrameBytes = store.maxFrameBytes;
    this.valueLimits = store.limits;
    this.watchers = new PresenceWatchers(this.roster, store.limits, onError);
    this.arrival = new Arrival(clock, (members) => {
      const unheard = members.filter((id) => !this.#peers.get(id)?.hasBeenComplete);
      const live = new Set(unheard.length > 0 ? options.livePeers() : []);
      return unheard.filter((id) => live.has(id));
    });
  }

  track(name: string, key: string, encoded: string): Entry {
    this.checkOpen();
    if (this.#own.size >= this.#options.limits.maxTrackedKeys) {
      const message = `Too many tracked keys: this member has ${this.#own.size} already. Leave some, or raise limits.maxTrackedKeys.`;
      throw new UncordedError('TOO_MANY_TRACKED_KEYS', message);
    }
    const entry = { member: this.#options.id, id: ++this.#lastId, name, key, encoded };
    this.#grow(bytesOf(entry));
    this.#own.add(entry);
    this.roster.add(entry);
    for (const feed of this.#feeds.values()) feed.put(entry, true);
    return entry;
  }

  update(entry: Entry, encoded: string): void {
    if (!this.#own.has(entry)) return;
    this.#grow(encoded.length - entry.encoded.length);
    if (!this.roster.update(entry, encoded)) return;
    for (const feed of this.#feeds.values()) feed.put(entry, false);
  }

  leave(entry: Entry): void {
    if (!this.#own.delete(entry)) return;
    this.#ownBytes -= bytesOf(entry);
    this.roster.remove(entry);
    for (const feed of this.#feeds.values()) feed.remove(entry);
  }

  open(sender: Sender): Receiver {
    const { id } = sender.peer;
    const peer = this.#peers.get(id) ?? new PeerEntries(this.roster);
    const feed = new Feed(sender, this.#options.clock, this.#own, this.#trackers());
    this.#peers.set(id, peer);
    this.#feeds.set(id, feed);
    peer.linkOpened();
    return {
      receive: (frame) => {
        if (this.#isClosed) return;
        for (const change of readChanges(frame, id)) {
          if (change.code === Step.put) peer.put(change.entry);
          else if (change.code === Step.remove) peer.remove(change.id);
          else if (change.code === Step.complete) peer.complete();
          else this.arrival.expect(change.members);
        }
        this.arrival.heardFrom(id);
      },
      drained: () => feed.drained(),
      close: () => {
        feed.close();
        this.#feeds.delete(id);
        // Later, since another link may be replacing this one.
        queueMicrotask(() => this.livePeersChanged());
      },
    };
  }

  /** Forgets the members that are gone. One that returns sends its entries on its new link. */
  livePeersChanged(): void {
    if (this.#peers.size > this.#feeds.size) {
      const live = new Set(this.#options.livePeers());
      for (const [id, peer] of this.#peers) {
        if (live.has(id) || this.#feeds.has(id)) continue;
        if (peer.clear(REMOVALS_PER_TURN)) this.#goOnRemoving();
        else this.#peers.delete(id);
      }
    }
    this.arrival.review();
  }

  stats(): PresenceStats {
    const names = this.roster.list().sort((a, b) => b.size - a.size);
    return {
      tracked: this.#own.size,
      trackedBytes: this.#ownBytes,
      entries: this.roster.entryCount,
      keys: names.reduce((sum, { size }) => sum + size, 0),
      unsent: [...this.#feeds.values()].reduce((sum, { backlog }) => sum + backlog, 0),
      names: names.slice(0, MAX_LISTED_NAMES),
    };
  }

  checkOpen(): void {
    if (this.#isClosed)
      throw new UncordedError('CLOSED', 'The member is closed, and has no presence.');
  }

  close(): void {
    this.#isClosed = true;
    this.arrival.cancel();
    this.watchers.close();
    for (const entry of this.#own) this.leave(entry);
    this.#peers.clear();
    this.roster.clear();
  }

  #trackers(): string[] {
    const peers = [...this.#peers].flatMap(([id, { size }]) => (size > 0 ? id : []));
    return this.#own.size > 0 ? [this.#options.id, ...peers] : peers;
  }

  #grow(bytes: number): void {
    const { maxTrackedBytes } = this.#options.limits;
    if (this.#ownBytes + bytes > maxTrackedBytes) {
      const message = `This member's tracked keys and values would pass the limit of ${maxTrackedBytes} bytes. Keep less in each, or raise limits.maxTrackedBytes.`;
      throw new UncordedError('STORE_FULL', message);
    }
    this.#ownBytes += bytes;
  }
}
