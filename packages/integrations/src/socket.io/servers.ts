import { randomUUID } from 'node:crypto';
import { type ClusterResponse, MessageType } from 'socket.io-adapter';
import { Poll } from './poll.js';

/** Membership says when a server is gone, so silence only makes up for a farewell that was lost. */
const MAX_SILENT_BEATS = 3;

/** A message that wants responses, before it has its id. */
export interface Request {
  readonly type: MessageType;
  readonly data: object;
}

/** Every server that has the namespace answers it at once, with an empty list. */
export const PROBE: Request = {
  type: MessageType.FETCH_SOCKETS,
  data: { opts: { rooms: [randomUUID()], except: [] } },
};

export interface Question {
  readonly request: Request;
  readonly timeoutMs: number;
  /** Gives whether its server has now answered in full. */
  onResponse(response: ClusterResponse): boolean;
  /**
   * For when some servers may be unknown. They are then found by a probe, and this resolves once
   * every response to that must have come.
   */
  readonly afterProbe?: (() => Promise<void>) | undefined;
}

/** The other servers that have one namespace, and the questions that wait for them. */
export class Servers {
  readonly #send: (message: Request) => void;
  /** By `uid`. It counts beats and not time, so that a pause of this process drops nobody. */
  readonly #silentBeats = new Map<string, number>();
  /** By the id of their request. */
  readonly #listeners = new Map<string, (response: ClusterResponse) => void>();
  readonly #polls = new Set<Poll>();

  constructor(send: (message: Request) => void) {
    this.#send = send;
  }

  get count(): number {
    return this.#silentBeats.size;
  }

  get isAsking(): boolean {
    return this.#polls.size > 0;
  }

  has(uid: string): boolean {
    return this.#silentBeats.has(uid);
  }

  some(matches: (uid: string) => boolean): boolean {
    return [...this.#silentBeats.keys()].some(matches);
  }

  heardFrom(uid: string): void {
    this.#silentBeats.set(uid, 0);
  }

  forget(uid: string): void {
    this.#silentBeats.delete(uid);
    for (const poll of this.#polls) poll.finish(uid);
  }

  forgetAll(matches: (uid: string) => boolean = () => true): void {
    const awaited = [...this.#polls].flatMap(({ silent }) => [...silent]);
    for (const uid of [...this.#silentBeats.keys(), ...awaited]) if (matches(uid)) this.forget(uid);
  }

  beat(): void {
    for (const [uid, beats] of this.#silentBeats) {
      if (beats < MAX_SILENT_BEATS) this.#silentBeats.set(uid, beats + 1);
      else this.forget(uid);
    }
  }

  receive(response: ClusterResponse): void {
    this.#listeners.get(response.data.requestId)?.(response);
  }

  /** Sends within the call, and resolves when each server has answered or is gone. */
  async ask({ request, timeoutMs, onResponse, afterProbe }: Question): Promise<void> {
    const poll = new Poll(this.#silentBeats.keys(), timeoutMs);
    const requestIds: string[] = [];
    const send = ({ type, data }: Request, listener: (response: ClusterResponse) => void) => {
      const requestId = randomUUID();
      requestIds.push(requestId);
      this.#listeners.set(requestId, listener);
      this.#send({ type, data: { ...data, requestId } });
    };
    this.#polls.add(poll);
    try {
      if (afterProbe) send(PROBE, ({ uid }) => poll.expect(uid));
      send(request, (response) => {
        if (onResponse(response)) poll.finish(response.uid);
        else poll.expect(response.uid);
      });
      if (afterProbe) afterProbe().then(poll.expectNoMore, poll.fail);
      else poll.expectNoMore();
      await poll.ended;
    } finally {
      this.#polls.delete(poll);
      for (const requestId of requestIds) this.#listeners.delete(requestId);
    }
  }
}
