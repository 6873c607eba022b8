import { isUint8Array } from 'node:util/types';
import { hasMethods } from '@uncorded/error/internal';
import { type Clock, type Endpoint, systemClock, systemRandom } from '@uncorded/transport';
import { checkBroadcast } from './broadcasts.js';
import type { SideChannel } from './carrier.js';
import type { PacketFormat, Refusal } from './codec/codec.js';
import { nativeCodec } from './codec/native.js';
import { SwimError } from './errors.js';
import { type EventName, Events, type Listener, warnOfListenerError } from './events.js';
import { checkSeeds } from './joins.js';
import { LocalHealth } from './local-health.js';
import { type Member, type MemberRecord, snapshotOf } from './member.js';
import { checkId, randomId } from './member-id.js';
import { recordOf } from './member-table.js';
import { advertisedAddress, checkOptions, type SwimOptions } from './options.js';
import type { Pin } from './pins.js';
import { Protocol } from './protocol.js';
import { type SwimStats, zeroCounters } from './stats.js';
import {
  checkedBy,
  resolveTuning,
  type SwimTuning,
  TUNING_RULES,
  type TuningOptions,
} from './tuning.js';

/** A short list names this many of the members that came last, as gossip may not have brought them yet. */
const LATEST_MEMBERS = 8;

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
  readonly #clock: Clock;
  /** Exported lists are in the native format, whatever the codec of the datagrams. */
  readonly #listFormat: PacketFormat;
  /** As they were given, so that what follows from the preset can follow it again. */
  #tuningOptions: TuningOptions;
  #closing: Promise<void> | undefined;

  static async create(options: SwimOptions): Promise<Swim> {
    const tuningOptions = checkOptions(options);
    const tuning = resolveTuning(tuningOptions);
    let swim: Swim | undefined;
    const endpoint = await options.transport.bind((bytes, from) => {
      const member = swim;
      if (member) member.#input(() => member.#protocol.receive(bytes, from));
    });
    try {
      swim = new Swim(options, tuningOptions, tuning, endpoint);
      return swim;
    } catch (error) {
      await endpoint.close();
      throw error;
    }
  }

  private constructor(
    options: SwimOptions,
    tuningOptions: TuningOptions,
    tuning: SwimTuning,
    endpoint: Endpoint,
  ) {
    const { clock = systemClock, random = systemRandom, onError = warnOfListenerError } = options;
    const { cluster = 'uncorded', codec = nativeCodec(), payload = new Uint8Array(0) } = options;
    const address = advertisedAddress(options, endpoint.address);
    const counters = zeroCounters();
    const self: MemberRecord = {
      id: options.id?.toLowerCase() ?? randomId(random),
      address,
      status: 'alive',
      generation: Math.max(0, Math.floor(clock.now() * 1000)),
      version: 0,
      payload: new Uint8Array(payload),
    };
    this.#endpoint = endpoint;
    this.#clock = clock;
    this.#tuningOptions = tuningOptions;
    this.#listFormat = nativeCodec().open({ cluster, address });
    this.#events = new Events((error) => {
      counters.listenerErrors++;
      onError(error);
    });
    const flushingClock = flushingAfterTimers(clock, this.#events);
    const health = new LocalHealth(tuning, flushingClock);
    const format = codec.open({ cluster, address });
    const context = { tuning, random, counters, format, health, clock: flushingClock };
    this.#protocol = new Protocol(context, self, endpoint, this.#events);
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

  /** `member`: one appeared or changed. `forget`: one is no longer listed. Or a `broadcast`. */
  on<Name extends EventName>(event: Name, listener: Listener<Name>): this {
    this.#events.on(event, listener);
    return this;
  }

  off<Name extends EventName>(event: Name, listener: Listener<Name>): this {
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

  /** Sends a small message to every other live member: best effort, unordered, at most once. */
  broadcast(data: Uint8Array): void {
    this.#step(() => {
      checkBroadcast(data, this.#protocol.outbox.maxBroadcastBytes);
      if (this.#protocol.membership.table.self.status === 'left') {
        throw new SwimError('LEFT', 'This member has left. Call join() before broadcast().');
      }
      this.#protocol.broadcasts.send(new Uint8Array(data));
    });
  }

  /** Until `unpin` or `leave`, the member is never forgotten, and is probed even when dead. */
  pin(member: string | Pin): void {
    this.#step(() => this.#protocol.membership.pins.add(member));
  }

  unpin(id: string): void {
    this.#step(() => this.#protocol.membership.unpin(checkId(id)));
  }

  /** Changes the options that are given. If one is wrong it throws, and changes nothing. */
  configure(options: TuningOptions): void {
    this.#step(() => {
      const merged = { ...this.#tuningOptions, ...checkedBy(TUNING_RULES, options) };
      this.#protocol.configure(resolveTuning(merged));
      this.#tuningOptions = merged;
    });
  }

  /** Evidence of a crash: a link to this member closed, and the redial was refused. */
  reportRefused(id: string): void {
    this.#input(() => this.#protocol.reportRefused(checkId(id)));
  }

  useSideChannel(channel: SideChannel): void {
    if (!hasMethods('send')(channel)) {
      throw new SwimError('INVALID_OPTION', 'A side channel needs a method send(id, bytes).');
    }
    this.#protocol.carrier.sideChannel = channel;
  }

  /** Takes what the member `id` sent over the side channel. Bad bytes are dropped and counted. */
  receiveFromSideChannel(id: string, bytes: Uint8Array): void {
    this.#input(() => this.#protocol.receiveFromSideChannel(checkId(id), bytes));
  }

  /**
   * The whole member list, for another member's `importMembers`. It may not fit in a datagram.
   * For a member that knows the cluster already, `onlyFor` keeps it to these two and the latest few.
   */
  exportMembers({ onlyFor }: { onlyFor?: string } = {}): Uint8Array {
    const { table } = this.#protocol.membership;
    const isWanted = ({ id }: { id: string }, at: number, all: unknown[]) =>
      !onlyFor || at === 0 || id === onlyFor || at >= all.length - LATEST_MEMBERS;
    const sample = table.entries().filter(isWanted).map(recordOf);
    return new Uint8Array(this.#listFormat.encode({ sender: table.self.id, news: [], sample }));
  }

  /** Merges another member's list, as anti-entropy does. It has no effect after `leave`. */
  importMembers(bytes: Uint8Array): void {
    const list = isUint8Array(bytes) ? this.#listFormat.decode(bytes) : 'malformed';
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

  /** For what comes from the network, which may well come after `close`, or within another step. */
  #input(action: () => void): void {
    if (this.#closing) return;
    if (this.#protocol.carrier.isSending) this.#clock.soon(() => this.#input(action));
    else this.#step(action);
  }

  #step<Result>(action: () => Result): Result {
    if (this.#closing) throw new SwimError('CLOSED', 'This member is closed. Create a new one.');
    const result = action();
    this.#events.flush();
    return result;
  }

  #checkPayload(payload: Uint8Array): void {
    if (!isUint8Array(payload)) {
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
