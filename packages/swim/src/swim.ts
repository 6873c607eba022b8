import { type Clock, type Endpoint, systemClock, systemRandom } from '@uncorded/transport';
import type { PacketFormat, Refusal } from './codec/codec.js';
import { nativeCodec } from './codec/native.js';
import { SwimError } from './errors.js';
import { type EventName, Events, type Listener, warnOfListenerError } from './events.js';
import { checkSeeds } from './joins.js';
import { type Member, type MemberRecord, snapshotOf } from './member.js';
import { randomId } from './member-id.js';
import { recordOf } from './member-table.js';
import { advertisedAddress, checkOptions, type SwimOptions, type SwimTuning } from './options.js';
import { Protocol } from './protocol.js';
import { type SwimStats, zeroCounters } from './stats.js';

const LIST_REFUSALS: Record<Refusal, string> = {
  malformed: 'is damaged. Pass the bytes of exportMembers() as they are',
  otherVersion: 'is in another version of the format. Run compatible releases on both members',
  otherCluster: 'belongs to another cluster. Give both members the same cluster name',
};

/** Binds the transport and starts a member, alone until it joins or is joined. */
export function createSwim(options: SwimOptions): Promise<Swim> {
  return Swim.create(options);
}

export class Swim {
  readonly #protocol: Protocol;
  readonly #endpoint: Endpoint;
  readonly #events: Events;
  /** Exported lists are in the native format, whatever the codec of the datagrams. */
  readonly #listFormat: PacketFormat;
  #closing: Promise<void> | undefined;

  static async create(options: SwimOptions): Promise<Swim> {
    const tuning = checkOptions(options);
    let swim: Swim | undefined;
    const endpoint = await options.transport.bind((bytes, from) => {
      if (!swim || swim.#closing) return;
      swim.#protocol.receive(bytes, from);
      swim.#events.flush();
    });
    try {
      swim = new Swim(options, tuning, endpoint);
      return swim;
    } catch (error) {
      await endpoint.close();
      throw error;
    }
  }

  private constructor(options: SwimOptions, tuning: SwimTuning, endpoint: Endpoint) {
    const { clock = systemClock, random = systemRandom, onError = warnOfListenerError } = options;
    const { cluster = 'uncorded', codec = nativeCodec(), payload = new Uint8Array(0) } = options;
    const address = advertisedAddress(options, endpoint.address);
    const counters = zeroCounters();
    const self: MemberRecord = {
      id: randomId(random),
      address,
      status: 'alive',
      generation: Math.max(0, Math.floor(clock.now() * 1000)),
      version: 0,
      payload: new Uint8Array(payload),
    };
    this.#endpoint = endpoint;
    this.#listFormat = nativeCodec().open({ cluster, address });
    this.#events = new Events((error) => {
      counters.listenerErrors++;
      onError(error);
    });
    const context = { tuning, random, counters, clock: flushingAfterTimers(clock, this.#events) };
    const format = codec.open({ cluster, address });
    this.#protocol = new Protocol(context, self, format, endpoint, this.#events);
    if (this.#protocol.outbox.maxPayloadBytes < 0) {
      throw new SwimError(
        'INVALID_OPTION',
        `Datagrams of ${endpoint.maxDatagramBytes} bytes cannot hold a probe and a member. Use a transport with larger ones.`,
      );
    }
    this.#checkPayload(payload);
    this.#protocol.start();
  }

  get self(): Member {
    return snapshotOf(this.#protocol.membership.table.self);
  }

  /** This member first, then the others, with those that lately died or left. */
  members(): Member[] {
    return this.#protocol.membership.table.entries().map(snapshotOf);
  }

  /** `member`: one appeared or changed. `forget`: one is no longer listed. */
  on(event: EventName, listener: Listener): this {
    this.#events.on(event, listener);
    return this;
  }

  off(event: EventName, listener: Listener): this {
    this.#events.off(event, listener);
    return this;
  }

  /** Resolves when a seed has answered. Whatever the outcome, seeds are retried until `leave`. */
  async join(addresses: string | readonly string[]): Promise<void> {
    return this.#step(() => this.#protocol.join(checkSeeds(addresses)));
  }

  /** Tells the others, then forgets them. Never rejects, and takes at most `leaveTimeoutMs`. */
  async leave(): Promise<void> {
    if (!this.#closing) await this.#step(() => this.#protocol.leave());
  }

  /** After `leave`: alive again with the same id, and alone. `join` does this by itself. */
  rejoin(): void {
    this.#step(() => this.#protocol.rejoin());
  }

  setPayload(payload: Uint8Array): void {
    this.#checkPayload(payload);
    this.#step(() => this.#protocol.membership.announce({ payload: new Uint8Array(payload) }));
  }

  /** The whole member list, for another member's `importMembers`. It may not fit in a datagram. */
  exportMembers(): Uint8Array {
    const { table } = this.#protocol.membership;
    const sample = table.entries().map(recordOf);
    return new Uint8Array(this.#listFormat.encode({ sender: table.self.id, news: [], sample }));
  }

  /** Merges another member's list, as anti-entropy does. It has no effect after `leave`. */
  importMembers(bytes: Uint8Array): void {
    const list = bytes instanceof Uint8Array ? this.#listFormat.decode(bytes) : 'malformed';
    if (typeof list === 'string' || list.sample[0]?.id !== list.sender) {
      const reason = LIST_REFUSALS[typeof list === 'string' ? list : 'malformed'];
      throw new SwimError('MALFORMED', `The member list ${reason}.`);
    }
    this.#step(() => this.#protocol.receiveList(list));
  }

  stats(): SwimStats {
    return this.#protocol.stats();
  }

  /** Stops without a word, which the others take for a crash. Call `leave` first to tell them. */
  close(): Promise<void> {
    if (!this.#closing) {
      this.#protocol.stop();
      this.#closing = this.#endpoint.close();
      this.#events.flush();
    }
    return this.#closing;
  }

  #step<Result>(action: () => Result): Result {
    if (this.#closing) throw new SwimError('CLOSED', 'This member is closed. Create a new one.');
    const result = action();
    this.#events.flush();
    return result;
  }

  #checkPayload(payload: Uint8Array): void {
    if (!(payload instanceof Uint8Array)) {
      throw new SwimError('INVALID_PAYLOAD', 'A payload must be a Uint8Array. Encode it first.');
    }
    const { maxPayloadBytes } = this.#protocol.outbox;
    if (payload.length > maxPayloadBytes) {
      throw new SwimError(
        'PAYLOAD_TOO_LARGE',
        `The payload has ${payload.length} bytes. Shorten it to at most ${maxPayloadBytes}.`,
      );
    }
  }
}

function flushingAfterTimers(clock: Clock, events: Events): Clock {
  const thenFlush = (callback: () => void) => () => {
    callback();
    events.flush();
  };
  return {
    now: () => clock.now(),
    monotonic: () => clock.monotonic(),
    after: (delayMs, callback, options) => clock.after(delayMs, thenFlush(callback), options),
    soon: (callback) => clock.soon(thenFlush(callback)),
  };
}
