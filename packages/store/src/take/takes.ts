import { isSameDot } from '@uncorded/crdt/internal';
import type { Clock, Timer } from '@uncorded/transport';
import { closedError, StoreError } from '../error.js';
import { checkRoom, type StoreLimits } from '../limits.js';
import { isImportsId } from '../replica/ids.js';
import type { VisibleRecord } from '../replica/records.js';
import type { Replica } from '../replica/replica.js';
import type { RemotePeer } from '../replication/peer-protocol.js';
import type { Issuer, Verdict } from './issuer.js';

/** How often a take looks for its issuer while there is none, as during a hand-over. */
const RETRY_MS = 10;
/** However short the caller's wait for the entry, an answer needs a round trip. */
const MIN_ANSWER_TIMEOUT_MS = 100;
/** After a stall, timers run before the answer that has been waiting in the socket is read. */
const LAST_LOOK_MS = 5;

interface Take {
  readonly serial: number;
  readonly record: VisibleRecord;
  asked?: RemotePeer;
  /** It has won on this member, whose disk has yet to store the win. */
  isWinUnstored: boolean;
  /** The ids of the peers whose answer was lost. Each is asked again once it is back. */
  unansweredBy: string[];
  retry?: Timer;
  settle(outcome: boolean | { error: unknown }): void;
}

/** The asking side of `take`: finds the issuer of a document's replica, and gets its verdict. */
export class Takes {
  readonly #clock: Clock;
  readonly #limits: StoreLimits;
  readonly #replica: Replica;
  readonly #issuer: Issuer;
  /** What each peer last said that it is the issuer of. The latest to speak comes last. */
  readonly #announced = new Map<RemotePeer, ReadonlySet<string>>();
  readonly #pending = new Map<number, Take>();
  readonly #calls = new Set<Promise<unknown>>();
  #serial: number;

  constructor(clock: Clock, limits: StoreLimits, replica: Replica, issuer: Issuer) {
    this.#limits = limits;
    this.#clock = clock;
    this.#replica = replica;
    this.#issuer = issuer;
    // Random, so that a restart under the same name is never given the wins of its last run.
    this.#serial = Buffer.from(replica.id, 'base64url').readUIntBE(0, 6);
  }

  get count(): number {
    return this.#pending.size;
  }

  /** Counts a whole call, with its wait for the entry, among those that `finished` waits for. */
  async track<T>(call: Promise<T>): Promise<T> {
    this.#calls.add(call);
    try {
      return await call;
    } finally {
      this.#calls.delete(call);
    }
  }

  async finished(): Promise<void> {
    while (this.#calls.size > 0) await Promise.allSettled(this.#calls);
  }

  /** Resolves with whether this caller won the document. */
  ask(record: VisibleRecord, timeoutMs: number, signal: AbortSignal | undefined): Promise<boolean> {
    if (isImportsId(record.replica)) return Promise.reject(noIssuer());
    return new Promise((resolve, reject) => {
      checkRoom(this.count, 'maxWaitingCalls', this.#limits);
      const take: Take = {
        serial: this.#serial++,
        record,
        isWinUnstored: false,
        unansweredBy: [],
        settle: (outcome) => {
          this.#pending.delete(take.serial);
          deadline.cancel();
          take.retry?.cancel();
          signal?.removeEventListener('abort', abort);
          if (typeof outcome === 'boolean') resolve(outcome);
          else reject(outcome.error);
        },
      };
      const abort = () => take.settle({ error: signal?.reason });
      const after = (delayMs: number, then: () => void) =>
        this.#clock.after(delayMs, then, { keepAlive: true });
      let deadline = after(Math.max(timeoutMs, MIN_ANSWER_TIMEOUT_MS), () => {
        deadline = after(LAST_LOOK_MS, () => take.settle({ error: unreachable() }));
      });
      signal?.addEventListener('abort', abort);
      this.#pending.set(take.serial, take);
      this.#attempt(take);
    });
  }

  hasRemoteIssuer(replica: string): boolean {
    return [...this.#announced.values()].some((replicas) => replicas.has(replica));
  }

  peerAnnounced(peer: RemotePeer, replicas: readonly string[]): void {
    const isNew = !this.#announced.delete(peer);
    this.#announced.set(peer, new Set(replicas));
    if (!isNew) return;
    // At once: it may be leaving, and stays only for a few round trips.
    for (const take of this.#pending.values()) {
      if (take.asked || !take.unansweredBy.includes(peer.id)) continue;
      take.retry?.cancel();
      this.#attempt(take);
    }
  }

  answered(peer: RemotePeer, serial: number, verdict: Verdict): void {
    const take = this.#pending.get(serial);
    if (take?.asked !== peer) return;
    // A peer repeats a win when it is asked again, so its answer ends the doubt about a lost one.
    take.unansweredBy = take.unansweredBy.filter((id) => id !== peer.id);
    this.#follow(take, verdict);
  }

  peerClosed(peer: RemotePeer): void {
    const replicas = this.#announced.get(peer);
    this.#announced.delete(peer);
    for (const take of this.#pending.values()) {
      if (take.asked !== peer) continue;
      // A leaver says that it has stopped only after its last yes, so its silence is a no.
      if (replicas?.has(take.record.replica)) take.unansweredBy.push(peer.id);
      this.#retry(take);
    }
  }

  /** After the peers have closed. `CLOSED` tells a caller that nothing changed, and to ask elsewhere. */
  close(): void {
    for (const take of this.#pending.values()) {
      const isInDoubt = take.isWinUnstored || take.unansweredBy.length > 0;
      take.settle({ error: isInDoubt ? unreachable() : closedError() });
    }
  }

  #attempt(take: Take): void {
    const { record, unansweredBy } = take;
    const { replica, collection, key } = record;
    const returned = this.#lastPeer(({ id }) => unansweredBy.includes(id));
    if (returned) {
      this.#askPeer(take, returned);
    } else if (!this.#replica.siblings(collection, key).some((held) => isSameDot(held, record))) {
      this.#follow(take, { isIssuer: true, isWon: false });
    } else if (this.#issuer.answersFor(replica)) {
      this.#decideHere(take);
    } else {
      const peer = this.#lastPeer((_, replicas) => replicas.has(replica));
      if (peer) this.#askPeer(take, peer);
      else this.#retry(take);
    }
  }

  #decideHere(take: Take): void {
    const verdict = this.#issuer.decide(take.record);
    if (!verdict.isWon) {
      this.#follow(take, verdict);
      return;
    }
    take.unansweredBy = [];
    take.isWinUnstored = true;
    this.#issuer.grant(() => take.settle(true));
  }

  #lastPeer(matches: (peer: RemotePeer, replicas: ReadonlySet<string>) => boolean) {
    let last: RemotePeer | undefined;
    for (const [peer, replicas] of this.#announced) if (matches(peer, replicas)) last = peer;
    return last;
  }

  #askPeer(take: Take, peer: RemotePeer): void {
    const { replica, counter, collection, key } = take.record;
    take.asked = peer;
    peer.send({ type: 'take', serial: take.serial, replica, counter, collection, key });
  }

  #follow(take: Take, { isIssuer, isWon }: Verdict): void {
    // While an answer is owed, the entry may be gone because this very take has won it.
    if (!isIssuer || (!isWon && take.unansweredBy.length > 0)) {
      this.#retry(take);
      return;
    }
    // The issuer's removal comes ahead of its answer, unless its queue was dropped.
    if (isWon) this.#replica.forget(take.record);
    take.settle(isWon);
  }

  #retry(take: Take): void {
    take.asked = undefined;
    take.retry = this.#clock.after(RETRY_MS, () => this.#attempt(take));
  }
}

function noIssuer(): StoreError {
  return new StoreError(
    'ISSUER_UNREACHABLE',
    "This entry was imported, so no member can promise that it is taken once. Use remove, or pass onUnreachable: 'allow-duplicates'.",
  );
}

function unreachable(): StoreError {
  return new StoreError(
    'ISSUER_UNREACHABLE',
    "The member that issued this entry has not answered, and the entry may be spent. Treat it as invalid, or pass onUnreachable: 'allow-duplicates'.",
  );
}
