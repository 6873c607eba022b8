import type { GroupOptions } from '../context.js';
import { type Request, refuse } from '../log/leadership.js';
import type { Membership } from '../membership/membership.js';
import type { Answer, Calls } from '../state/calls.js';
import type { Machine } from '../state/machine.js';
import { bytesOfResult } from '../state/state.js';
import { type FrameOf, levelOf } from '../wire/frames.js';
import type { Peer, Peers } from '../wire/peers.js';
import type { Caller, Route } from './caller.js';

const FRAME_BYTES = 128 * 1024;
/** Then the direct way to the leader is tried again. */
const DETOUR_MS = 10_000;

/** Takes calls to the leader and answers back: directly, or through one member that hears it. */
export class Router {
  readonly #self: string;
  readonly #options: GroupOptions;
  readonly #peers: Peers;
  readonly #membership: Membership;
  readonly #caller: Caller;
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
    const { group, origin, session: callerId } = frame;
    const { holder, roster } = this.#membership;
    const answer = (answers: Answer[]) => {
      for (const some of inFrames(this.#options.machine, answers))
        from.send({ type: 'answers', group, origin, session: callerId, answers: some });
    };
    const request: Request = { ...frame, answer };
    if (group !== roster?.group.id) refuse(request);
    else if (holder?.raft.role === 'leader') holder.serve(request);
    else if (origin !== from.id || !this.#passOn(from, frame)) refuse(request);
  }

  onAnswers(frame: FrameOf<'answers'>): void {
    if (frame.origin !== this.#self) this.#peers.get(frame.origin)?.send(frame);
    else this.#deliver(frame.group, frame.session, frame.answers);
  }

  #passOn(from: Peer, frame: FrameOf<'calls'>): boolean {
    const { roster } = this.#membership;
    const leader = roster?.leader && roster.byVoterId(roster.leader.voterId);
    if (!leader || leader.id === from.id) return false;
    const canRead = this.#options.machine.areWithin(levelOf(leader.status), frame);
    return canRead && !!this.#peers.get(leader.id)?.send(frame);
  }

  #findRoute(isLate: boolean): Route | undefined {
    const { holder, roster, voterId } = this.#membership;
    if (!roster?.leader) return undefined;
    const group = roster.group.id;
    if (holder && roster.leader.voterId === voterId) {
      const send = (calls: Calls) => {
        // Later, since the caller counts an attempt only once it is sent.
        const answer = (answers: Answer[]) =>
          queueMicrotask(() => this.#deliver(group, calls.session, answers));
        holder.serve({ ...calls, answer });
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
      }
    );
  }

  #deliver(group: string, callerId: number, answers: Answer[]): void {
    if (group === this.#membership.group?.id) this.#caller.answered(callerId, answers);
  }
}

function* inFrames({ kinds }: Machine, answers: readonly Answer[]): Generator<Answer[], void> {
  let start = 0;
  let bytes = 0;
  for (const [at, { result }] of answers.entries()) {
    bytes += result ? bytesOfResult(kinds, result) : 0;
    if (bytes < FRAME_BYTES && at < answers.length - 1) continue;
    yield answers.slice(start, at + 1);
    start = at + 1;
    bytes = 0;
  }
}
