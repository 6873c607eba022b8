import { codeOf } from '@uncorded/error';
import type { MemberApi, MemberInfo, MessageInfo } from '@uncorded/member';
import { decodePayload, encodePayload } from './payload.js';

/** A payload travels in parts, since a list of sockets soon outgrows one message. */
const PART_BYTES = 64 * 1024;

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
  memberChanged(member: MemberInfo): void;
}

/**
 * Carries payloads between the endpoints of each namespace. All namespaces share two topics,
 * because clients can name dynamic ones, and so would choose the number and length of topics.
 */
export class Bus {
  readonly #db: MemberApi;
  readonly #topic: string;
  readonly #onError: (error: Error) => void;
  readonly #endpoints = new Map<string, Set<Endpoint>>();
  /** By sender, whose parts come in order, with nothing between them on their topic. */
  readonly #unfinished = {
    toAll: new Map<string, Uint8Array[]>(),
    toThis: new Map<string, Uint8Array[]>(),
  };
  #subscriptions: AbortController | undefined;

  constructor(db: MemberApi, topic: string, onError: (error: Error) => void) {
    this.#db = db;
    this.#topic = topic;
    this.#onError = onError;
  }

  attach(namespace: string, endpoint: Endpoint): void {
    if (this.#endpoints.size === 0) this.#open();
    this.#endpoints.set(namespace, (this.#endpoints.get(namespace) ?? new Set()).add(endpoint));
  }

  detach(namespace: string, endpoint: Endpoint): void {
    const endpoints = this.#endpoints.get(namespace);
    endpoints?.delete(endpoint);
    if (endpoints?.size === 0) this.#endpoints.delete(namespace);
    if (this.#endpoints.size > 0) return;
    this.#subscriptions?.abort();
    this.#db.off('member', this.#memberChanged);
  }

  /** To the member with the id `to`, or else to all. */
  send(namespace: string, payload: { uid: string }, to?: string): void {
    const topic = to === undefined ? this.#topic : this.#topicOf(to);
    try {
      const whole = encodePayload(payload);
      for (let index = 0, isLast = false; !isLast; index++) {
        const bytes = whole.subarray(index * PART_BYTES, (index + 1) * PART_BYTES);
        isLast = (index + 1) * PART_BYTES >= whole.length;
        this.#db.publish(topic, {
          namespace,
          sender: payload.uid,
          index,
          isLast,
          bytes,
        } satisfies Part);
      }
    } catch (error) {
      // A server may outlive its member for a moment, while the process shuts down.
      if (codeOf(error) !== 'CLOSED') this.#onError(error as Error);
    }
  }

  #open(): void {
    this.#subscriptions = new AbortController();
    const { signal } = this.#subscriptions;
    this.#listen(this.#topic, this.#unfinished.toAll, signal);
    this.#listen(this.#topicOf(this.#db.id), this.#unfinished.toThis, signal);
    this.#db.on('member', this.#memberChanged);
    // Two members that subscribe at the same moment miss each other's first announcement.
    this.#db.flush({ peers: 'all' }).then(this.#announce, this.#announce);
  }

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
    this.#db.subscribe(topic, receive, { signal, onGap: this.#announce });
  }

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
