import { codeOf, UncordedError } from '@uncorded/error';
import type { Db, MemberInfo, MessageInfo } from '@uncorded/member';
import { MessageType } from 'socket.io-adapter';
import { introduce, isLinkedToAll } from './introductions.js';
import { decodePayload, encodePayload } from './payload.js';

/** A payload travels in parts, since a list of sockets soon outgrows one message. */
const PART_BYTES = 64 * 1024;
/** As in socket.io's own adapters, which forget a server after two of them. */
const BEAT_MS = 5000;
/** What may wait for a member that is starting. It all enters the topic's queue at once. */
const MAX_HELD_BYTES = 8 * 1024 * 1024;

interface Part {
  readonly namespace: string;
  /** The `uid` of the endpoint that sent it. */
  readonly sender: string;
  readonly index: number;
  readonly isLast: boolean;
  readonly bytes: Uint8Array;
}

export const isGone = ({ status }: MemberInfo) => status === 'dead' || status === 'left';

/** The adapter of one namespace, as the bus sees it. */
export interface Endpoint {
  readonly uid: string;
  receive(payload: unknown): void;
  /** Another member may not have heard of this endpoint. */
  announce(): void;
  beat(): void;
  memberChanged(member: MemberInfo): void;
  /** Its own, so nobody will answer. */
  memberClosed(): void;
}

/**
 * Carries payloads between the endpoints of each namespace. All namespaces share two topics,
 * because clients can name dynamic ones, and so would choose the number and length of topics.
 */
export class Bus {
  readonly #db: Db;
  readonly #topic: string;
  readonly #onError: (error: Error) => void;
  readonly #endpoints = new Map<string, Set<Endpoint>>();
  /** By sender, whose parts come in order, with nothing between them on their topic. */
  readonly #unfinished = {
    toAll: new Map<string, Uint8Array[]>(),
    toThis: new Map<string, Uint8Array[]>(),
  };
  #subscriptions: AbortController | undefined;
  #introductions: Promise<void> | undefined;
  /** What the application sends before its member has links, which would reach nobody. */
  #held: { parts: Part[]; bytes: number } | undefined;
  /** The member's count of dropped messages, as it was at the last gap. */
  #dropped = 0;

  constructor(db: Db, topic: string, onError: (error: Error) => void) {
    this.#db = db;
    this.#topic = topic;
    this.#onError = onError;
  }

  get isOpen(): boolean {
    return this.#endpoints.size > 0;
  }

  /** Resolves once the first endpoints know every other server, and is `undefined` from then on. */
  get introductions(): Promise<void> | undefined {
    return this.#introductions;
  }

  attach(namespace: string, endpoint: Endpoint): void {
    if (!this.isOpen) this.#open();
    this.#endpoints.set(namespace, (this.#endpoints.get(namespace) ?? new Set()).add(endpoint));
  }

  detach(namespace: string, endpoint: Endpoint): void {
    const endpoints = this.#endpoints.get(namespace);
    endpoints?.delete(endpoint);
    if (endpoints?.size === 0) this.#endpoints.delete(namespace);
    if (!this.isOpen) this.#subscriptions?.abort();
  }

  /** To the member with the id `to`, or else to all. */
  send(namespace: string, payload: { uid: string; type: MessageType }, to?: string): void {
    const { uid: sender, type } = payload;
    const isHeartbeat = type === MessageType.HEARTBEAT || type === MessageType.INITIAL_HEARTBEAT;
    const topic = to === undefined ? this.#topic : this.#topicOf(to);
    const held = to === undefined && !isHeartbeat ? this.#held : undefined;
    this.#reportingErrors(() => {
      const whole = encodePayload(payload);
      if (held && held.bytes + whole.length > MAX_HELD_BYTES) throw tooMuchHeld();
      if (held) held.bytes += whole.length;
      for (let index = 0, isLast = false; !isLast; index++) {
        const bytes = whole.subarray(index * PART_BYTES, (index + 1) * PART_BYTES);
        isLast = (index + 1) * PART_BYTES >= whole.length;
        const part: Part = { namespace, sender, index, isLast, bytes };
        if (held) held.parts.push(part);
        else this.#db.publish(topic, part);
      }
    });
  }

  #reportingErrors(sending: () => void): void {
    try {
      sending();
    } catch (error) {
      // A server may outlive its member for a moment, while the process shuts down.
      if (codeOf(error) !== 'CLOSED') this.#onError(error as Error);
      else for (const endpoint of this.#allEndpoints()) endpoint.memberClosed();
    }
  }

  #open(): void {
    this.#subscriptions = new AbortController();
    const { signal } = this.#subscriptions;
    this.#listen(this.#topic, this.#unfinished.toAll, signal);
    this.#listen(this.#topicOf(this.#db.id), this.#unfinished.toThis, signal);
    this.#db.on('member', this.#memberChanged);
    const beats = setInterval(this.#beat, BEAT_MS).unref();
    signal.addEventListener('abort', () => {
      clearInterval(beats);
      this.#db.off('member', this.#memberChanged);
    });
    if (!isLinkedToAll(this.#db)) this.#held ??= { parts: [], bytes: 0 };
    const introducing = introduce(this.#db, { announce: this.#announce, onLinked: this.#release });
    this.#introductions = introducing.then(() => {
      this.#introductions = undefined;
    });
  }

  readonly #release = () => {
    const parts = this.#held?.parts ?? [];
    this.#held = undefined;
    this.#reportingErrors(() => {
      for (const part of parts) this.#db.publish(this.#topic, part);
    });
  };

  readonly #beat = () => {
    for (const endpoint of this.#allEndpoints()) endpoint.beat();
  };

  #listen(topic: string, unfinished: Map<string, Uint8Array[]>, signal: AbortSignal): void {
    const receive = ({ namespace, sender, index, isLast, bytes }: Part, { from }: MessageInfo) => {
      const parts = index === 0 ? [] : unfinished.get(from);
      unfinished.delete(from);
      if (parts?.length !== index) return;
      parts.push(bytes);
      if (!isLast) return void unfinished.set(from, parts);
      for (const endpoint of this.#endpoints.get(namespace) ?? []) {
        if (endpoint.uid !== sender) endpoint.receive(decodePayload(Buffer.concat(parts)));
      }
    };
    this.#db.subscribe(topic, receive, { signal, onGap: this.#onGap });
  }

  /** What is sent waits in this member's queue too, so a sender sees the gap that it has caused. */
  readonly #onGap = () => {
    this.#announce();
    const { topics, peers } = this.#db.stats();
    const hasOverflowed = topics.dropped > this.#dropped;
    this.#dropped = topics.dropped;
    if (hasOverflowed && peers.length > 0) this.#onError(overflow());
  };

  readonly #announce = () => {
    for (const endpoint of this.#allEndpoints()) endpoint.announce();
  };

  readonly #memberChanged = (member: MemberInfo) => {
    if (isGone(member))
      for (const parts of Object.values(this.#unfinished)) parts.delete(member.id);
    for (const endpoint of this.#allEndpoints()) endpoint.memberChanged(member);
  };

  #allEndpoints(): Endpoint[] {
    return [...this.#endpoints.values()].flatMap((endpoints) => [...endpoints]);
  }

  #topicOf(memberId: string): string {
    return `${this.#topic}#${memberId}`;
  }
}

const tooMuchHeld = () =>
  new UncordedError(
    'NOT_READY',
    `Over ${MAX_HELD_BYTES} bytes of packets wait for the member to start. Await db.ready before you emit so much.`,
  );

const overflow = () =>
  new UncordedError(
    'MESSAGE_TOO_LARGE',
    "The member's queue of messages overflowed, and packets were dropped. Emit less at once, or raise limits.maxTopicQueueBytes.",
  );
