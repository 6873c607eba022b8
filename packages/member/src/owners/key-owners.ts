import { UncordedError } from '@uncorded/error';
import type { Channel, Receiver, Sender } from '@uncorded/links';
import type { Store } from '@uncorded/store';
import type { Clock, Timer } from '@uncorded/transport';
import { sleep } from '@uncorded/transport/internal';
import { channelNumbers } from '../channels/numbers.js';
import type { ConversationContext } from './conversation.js';
import { type Ask, Code, malformedFrame } from './frames.js';
import { type Inquiry, Peer, SILENT_TICKS, TICK_MS } from './peer.js';
import { type Candidate, hashOf, outranks, Standing } from './ranking.js';
import type { Asker, Service } from './service.js';
import { Takeover } from './takeover.js';

export const FEATURE = 'owners';
const NOBODY: readonly string[] = [];
const DEPARTURE_POLL_MS = 5;
/** Its last questions may wait for a new owner, which may wait for a silent one. */
const DEPARTURE_TIMEOUT_MS = 2 * SILENT_TICKS * TICK_MS;

export interface KeyOwnersOptions {
  readonly id: string;
  readonly clock: Clock;
  readonly store: Pick<Store, 'catchUpWith' | 'maxFrameBytes'>;
  /** With the features of those that are linked. */
  livePeers(): { id: string; features: ReadonlySet<string> | undefined }[];
}

/**
 * Has one member decide for each key, with no voters: the one that ranks highest for it. Members
 * learn of a change at different times, so one that knows a better owner passes the question on,
 * and a new owner decides nothing until the old ones have handed over.
 */
export class KeyOwners implements Channel {
  readonly number = channelNumbers.owners;
  readonly feature = FEATURE;
  readonly maxFrameBytes: number;
  readonly #options: KeyOwnersOptions;
  readonly #context: ConversationContext;
  readonly #self: Candidate;
  readonly #services = new Map<string, Service>();
  readonly #peers = new Map<string, Peer>();
  readonly #takeover: Takeover;
  /** Its own to decide, once the takeover has ended. */
  #held: Inquiry[] = [];
  #timer: Timer | undefined;
  #isClosed = false;

  constructor(options: KeyOwnersOptions) {
    const { id, clock, store } = options;
    let serial = 0;
    this.maxFrameBytes = store.maxFrameBytes;
    this.#options = options;
    this.#self = { id, seed: hashOf(id), standing: Standing.starting };
    this.#takeover = new Takeover({
      id,
      store,
      peers: this.#peers,
      onHold: () => this.#keepTicking(),
      onOver: () => this.#routeHeld(),
    });
    this.#context = {
      clock,
      nextSerial: () => ++serial,
      silentIds: () => [...this.#peers.values()].filter((it) => it.isSilent).map((it) => it.id),
    };
  }

  serve<Question, Answer>(service: Service<Question, Answer>): Asker<Question, Answer> {
    const inquire = (key: string, question: Question, memberId?: string) =>
      new Promise<Answer>((resolve, reject) => {
        const isDirect = memberId !== undefined;
        const inquiry = {
          service,
          key,
          question,
          isDirect,
          silent: NOBODY,
          resolve,
          reject,
        };
        if (this.#isClosed) reject(closedError());
        else if (isDirect) this.#askMember(memberId, inquiry);
        else this.#route(inquiry);
      });
    this.#services.set(service.name, service);
    return {
      ask: inquire,
      askMember: (memberId, key, question) => inquire(key, question, memberId),
    };
  }

  /** A member serves from when it has caught up until it retires or leaves. */
  caughtUp(): void {
    if (this.#self.standing === Standing.starting) this.resume();
  }

  retire(): void {
    if (this.#self.standing === Standing.serving) this.#stand(Standing.retiring);
  }

  /** After `retire`, or after `depart` for a member that joins again. */
  resume(): void {
    this.#stand(Standing.serving);
  }

  /** Resolves once no peer will ask this member again, and it has passed on every answer. */
  async depart(): Promise<void> {
    const { clock } = this.#options;
    this.#stand(Standing.leaving);
    const isOwed = ({ isSilent, isAwaited, conversation }: Peer) =>
      !isSilent && conversation.isLinked && (isAwaited || !conversation.isTaken);
    const deadline = clock.monotonic() + DEPARTURE_TIMEOUT_MS;
    while ([...this.#peers.values()].some(isOwed) && clock.monotonic() < deadline) {
      for (const peer of this.#peers.values()) peer.conversation.askForReceipt();
      await sleep(clock, DEPARTURE_POLL_MS);
    }
  }

  open(sender: Sender): Receiver {
    const { id } = sender.peer;
    const peer = this.#peers.get(id) ?? new Peer(id, this.#context);
    const { conversation } = peer;
    this.#peers.set(id, peer);
    conversation.link(sender);
    conversation.say([Code.status, this.#self.standing]);
    return {
      receive: (bytes) => this.#receive(peer, bytes),
      close: () => {
        conversation.link(undefined);
        this.#keepTicking();
      },
    };
  }

  close(): void {
    this.#isClosed = true;
    this.#timer?.cancel();
    const unanswered = [...this.#peers.values()].flatMap((peer) => peer.passOver());
    for (const inquiry of [...unanswered, ...this.#held.splice(0)]) inquiry.reject(closedError());
  }

  #stand(standing: Standing): void {
    if (standing === this.#self.standing) return;
    this.#self.standing = standing;
    this.#takeover.endStart();
    for (const peer of this.#peers.values()) peer.conversation.say([Code.status, standing]);
    if (standing === Standing.serving) {
      for (const id of this.#possibleOwners())
        if (!this.#peers.get(id)?.isSilent) this.#takeover.expect(id);
    } else {
      this.#handOver([...this.#peers.values()]);
    }
    this.#routeHeld();
  }

  #receive(peer: Peer, bytes: Uint8Array): void {
    if (this.#isClosed) return;
    const { silent, steps } = peer.conversation.hear(bytes);
    peer.heard();
    for (const step of steps) {
      if (step[0] === Code.answer) peer.answered(step[1], step[2]);
      else if (step[0] === Code.handedOver) this.#takeover.handedOver(peer.id, step);
      else if (step[0] === Code.status) {
        peer.standing = step[1];
        if (peer.standing !== Standing.serving) continue;
        this.#handOver([peer]);
        this.#routeHeld();
      } else if (step[0] !== Code.ping) this.#asked(peer, step, silent);
    }
  }

  #asked(peer: Peer, step: Ask, silent: readonly string[]): void {
    const [code, id, name, key, question] = step;
    const service = this.#services.get(name);
    if (!service?.isQuestion(question)) throw malformedFrame();
    if (code === Code.adopt) {
      const owner = this.#ownerOf(key, silent);
      if (owner) owner.conversation.say(step);
      else void service.answer(key, question);
      return;
    }
    const isDirect = code === Code.askYou;
    const resolve = (answer: unknown) => peer.conversation.say([Code.answer, id, answer]);
    const inquiry = { service, key, question, isDirect, silent, resolve, reject };
    if (isDirect) decide(inquiry);
    else this.#route(inquiry);
  }

  #route(inquiry: Inquiry): void {
    const owner = this.#ownerOf(inquiry.key, inquiry.silent);
    const takeover = this.#takeover;
    if (owner && (owner.standing > Standing.starting || !takeover.isStarting)) {
      this.#send(owner, inquiry);
      return;
    }
    if (takeover.isStarting && !takeover.awaits(this.#self.id)) takeover.expect(this.#self.id);
    if (takeover.isUnderWay) {
      this.#held.push(inquiry);
      return;
    }
    takeover.hasDecided = true;
    decide(inquiry);
  }

  #askMember(memberId: string, inquiry: Inquiry): void {
    const peer = this.#peers.get(memberId);
    if (memberId === this.#self.id) decide(inquiry);
    else if (peer && !peer.isSilent) this.#send(peer, inquiry);
    else inquiry.resolve(undefined);
  }

  #send(peer: Peer, inquiry: Inquiry): void {
    peer.ask(inquiry);
    this.#keepTicking();
  }

  /** `undefined` for this member. */
  #ownerOf(key: string, silent: readonly string[]): Peer | undefined {
    const hash = hashOf(key);
    let owner: Peer | undefined;
    for (const peer of this.#peers.values()) {
      if (peer.isSilent || !outranks(peer, owner ?? this.#self, hash)) continue;
      if (!silent.includes(peer.id)) owner = peer;
    }
    return owner;
  }

  #handOver(newOwners: readonly Peer[]): void {
    const ownerOf = (key: string) => this.#ownerOf(key, NOBODY);
    for (const service of this.#services.values()) {
      for (const [key, question] of service.handOver?.((it) => !!ownerOf(it)) ?? [])
        ownerOf(key)?.conversation.say([Code.adopt, 0, service.name, key, question]);
    }
    const owners: string[] = [];
    const departed: string[] = [];
    for (const { id, isSilent, standing } of this.#peers.values()) {
      if (standing === Standing.leaving && !this.#takeover.awaits(id)) departed.push(id);
      else if (!isSilent && standing !== Standing.starting) owners.push(id);
    }
    for (const peer of newOwners)
      peer.conversation.say([Code.handedOver, this.#takeover.hasDecided, owners, departed]);
  }

  #routeHeld(): void {
    for (const inquiry of this.#held.splice(0)) this.#route(inquiry);
  }

  #possibleOwners(): Set<string> {
    const peers = this.#options.livePeers().filter((it) => it.features?.has(FEATURE) ?? true);
    return new Set(peers.map(({ id }) => id));
  }

  /** A member that listens keeps its process alive, so the timer need not. */
  #keepTicking(): void {
    if (this.#isClosed || this.#timer) return;
    this.#timer = this.#options.clock.after(TICK_MS, () => this.#tick());
  }

  #tick(): void {
    this.#timer = undefined;
    const live = this.#possibleOwners();
    for (const peer of this.#peers.values()) this.#watch(peer, live.has(peer.id));
    this.#takeover.tick(live);
    const isWatched = (it: Peer) => it.isAwaited || !it.conversation.isLinked;
    if (this.#takeover.isUnderWay || [...this.#peers.values()].some(isWatched)) this.#keepTicking();
  }

  #watch(peer: Peer, isLive: boolean): void {
    const { isLinked } = peer.conversation;
    if (isLinked && !peer.isAwaited) return;
    if (!peer.tick() && (isLinked || isLive)) return;
    if (!isLinked) this.#peers.delete(peer.id);
    for (const inquiry of peer.passOver()) {
      if (inquiry.isDirect) inquiry.resolve(undefined);
      else this.#route(inquiry);
    }
  }
}

function decide({ service, key, question, resolve }: Inquiry): void {
  const answer = service.answer(key, question);
  if (answer instanceof Promise) void answer.then(resolve);
  else resolve(answer);
}

/** A peer whose question is not answered asks the next owner. */
function reject(): void {}

function closedError(): UncordedError {
  return new UncordedError('CLOSED', 'The member closed before the owner of the key answered.');
}
