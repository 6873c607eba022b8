import type { GroupOptions } from '../context.js';
import { type Request, refuse } from '../log/leadership.js';
import type { Membership } from '../membership/membership.js';
import {
  type Answer,
  answerOf,
  type Calls,
  type DueAnswer,
  type ReadPoint,
} from '../state/calls.js';
import { FOLLOWING_LEVEL, type FrameOf, levelOf } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import { AnswerOutbox } from './answer-outbox.js';
import type { Caller, OwnCopy, Route } from './caller.js';

/** Then the direct way to the leader is tried again. */
const DETOUR_MS = 10_000;

/** Takes calls to the leader and answers back: directly, or through one member that hears it. */
export class Router {
  readonly #self: string;
  readonly #options: GroupOptions;
  readonly #peers: Peers;
  readonly #membership: Membership;
  readonly #caller: Caller;
  readonly #outboxes = new WeakMap<Peer, AnswerOutbox>();
  #detour = { turn: 0, endsAtMs: 0 };
  /** The leader, and the first way to it, when calls were last sent again. */
  #lastLeader = '';
  #lastPeer: Peer | undefined;

  constructor(
    self: string,
    options: GroupOptions,
    peers: Peers,
    membership: Membership,
    caller: Caller,
  ) {
    this.#self = self;
    this.#options = options;
    this.#peers = peers;
    this.#membership = membership;
    this.#caller = caller;
    caller.findRoute = (isLate) => this.#findRoute(isLate);
  }

  rosterChanged(): void {
    const { leader } = this.#membership.roster ?? {};
    const present = `${leader?.voterId} ${leader?.term}`;
    const peer = leader && this.#peers.get(leader.heardBy[0]!.id);
    if (present === this.#lastLeader && peer === this.#lastPeer) return;
    this.#lastLeader = present;
    this.#lastPeer = peer;
    this.#detour.turn = 0;
    this.#caller.resend();
  }

  onCalls(from: Peer, frame: FrameOf<'calls'>): void {
    const { group, origin, session, floor } = frame;
    const { holder, roster, isLosing } = this.#membership;
    const answer = (answers: DueAnswer[]) =>
      this.#outboxOf(from).add({ group, origin, session, floor }, answers);
    const voterId = origin === from.id ? from.status?.voterId : undefined;
    const request: Request = { session, floor, calls: frame.calls, voterId, answer };
    if (group !== roster?.group.id || isLosing) refuse(request);
    else if (holder?.raft.role === 'leader') holder.serve(request);
    else if (origin !== from.id || !this.#passOn(from, frame)) refuse(request);
  }

  onAnswers(from: Peer, frame: FrameOf<'answers'>): void {
    if (frame.origin !== this.#self) this.#passBack(from, frame);
    else this.#deliver(frame.group, frame.session, frame.answers);
  }

  onAskIndex(from: Peer, { group, serial, term }: FrameOf<'askIndex'>): void {
    const { holder, roster, isLosing } = this.#membership;
    const answer = (point?: ReadPoint) => void from.send({ type: 'index', group, serial, point });
    if (group !== roster?.group.id || isLosing || !holder || !from.status) answer();
    else holder.serveIndex({ id: from.status.voterId, term, answer });
  }

  /** The entries came first on the same link. A copy that still lacks some is lagging, and no read waits for it. */
  onIndex({ group, serial, point }: FrameOf<'index'>): void {
    const { machine } = this.#options;
    const { holder, group: own } = this.#membership;
    const isThere =
      point && holder && group === own?.id && holder.raft.applied.index >= point.index;
    this.#caller.readCopy(serial, (operation) =>
      isThere && holder.isWorking && !machine.needsEntry(holder.state, operation, point.time)
        ? machine.read(holder.state, operation)
        : undefined,
    );
  }

  onPassedOn(relay: Peer, { origin, bytes }: FrameOf<'passedOn'>): void {
    this.#outboxes.get(relay)?.passedOn(origin, bytes);
  }

  #outboxOf(peer: Peer): AnswerOutbox {
    if (!this.#outboxes.has(peer))
      this.#outboxes.set(peer, new AnswerOutbox(peer, this.#options.machine));
    return this.#outboxes.get(peer)!;
  }

  /** The leader sends more once it hears that these have left. One of level 1 does not wait, and may lose some. */
  #passBack(leader: Peer, { bytes, ...frame }: FrameOf<'answers'>): void {
    const { origin } = frame;
    const to = this.#peers.get(origin);
    if (to && !to.isPacedBacklogged) to.sendPaced(frame);
    if (bytes === undefined) return;
    const confirm = () => leader.sendPaced({ type: 'passedOn', origin, bytes });
    if (to && !to.hasRoom) to.awaitRoom(confirm);
    else confirm();
  }

  #passOn(from: Peer, frame: FrameOf<'calls'>): boolean {
    const { roster } = this.#membership;
    const leader = roster?.leader && roster.byVoterId(roster.leader.voterId);
    if (!leader || leader.id === from.id) return false;
    const canRead = this.#options.machine.areWithin(levelOf(leader.status), frame);
    return canRead && !!this.#peers.get(leader.id)?.send(frame);
  }

  #findRoute(isLate: boolean): Route | undefined {
    const { holder, roster, voterId, isLosing } = this.#membership;
    if (!roster?.leader || isLosing) return undefined;
    const group = roster.group.id;
    if (holder && roster.leader.voterId === voterId) {
      const send = (calls: Calls) => {
        // Later, since the caller counts an attempt only once it is sent.
        const answer = (due: DueAnswer[]) => {
          const answers = due.map(answerOf);
          queueMicrotask(() => this.#deliver(group, calls.session, answers));
        };
        holder.serve({ voterId, answer, ...calls });
        return true;
      };
      return { level: holder.state.level, send };
    }
    const nowMs = this.#options.clock.monotonic();
    if (isLate) this.#detour = { turn: this.#detour.turn + 1, endsAtMs: nowMs + DETOUR_MS };
    const ways = roster.leader.heardBy.flatMap(({ id }) => this.#peers.get(id) ?? []);
    const peer = ways[nowMs < this.#detour.endsAtMs ? this.#detour.turn % ways.length : 0];
    return (
      peer && {
        level: Math.min(roster.level, levelOf(peer.status)),
        send: (calls) => peer.send({ type: 'calls', group, origin: this.#self, ...calls }),
        copy: this.#copyFrom(peer, group),
      }
    );
  }

  /** If that peer is the leader, and keeps this member's copy up to date. */
  #copyFrom(peer: Peer, group: string): OwnCopy | undefined {
    const { holder } = this.#membership;
    if (!holder?.isWorking || holder.catchUp.steps !== undefined) return undefined;
    const { raft, state } = holder;
    if (raft.leader !== peer.status?.voterId || levelOf(peer.status) < FOLLOWING_LEVEL)
      return undefined;
    return {
      mayAnswer: (operation) => !this.#options.machine.needsEntry(state, operation, state.time),
      askIndex: (serial) => peer.send({ type: 'askIndex', group, serial, term: raft.term }),
    };
  }

  #deliver(group: string, callerId: number, answers: Answer[]): void {
    if (group === this.#membership.group?.id) this.#caller.answered(callerId, answers);
  }
}
