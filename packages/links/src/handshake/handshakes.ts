import type { Duplex } from 'node:stream';
import { codeOf, messageOf, UncordedError } from '@uncorded/error';
import type { LinkEndpoint, Timer } from '@uncorded/transport';
import { hostOf } from '@uncorded/transport/internal';
import { remoteIpOf } from '../admission/admission.js';
import type { LinkedPeer } from '../channels/channel.js';
import { isInRange, type LinkContext } from '../context.js';
import { CONTROL_CHANNEL, type Frame } from '../wire/frames.js';
import {
  decodeOpening,
  encodeHello,
  encodeNotice,
  encodeRefusal,
  type Hello,
  isTlsHandshake,
  notAHello,
  type Refusal,
  type RefusalCode,
  refusalReasons,
} from '../wire/hello.js';
import { Link } from '../wire/link.js';
import { patientTimer } from './patient-timer.js';

/** These come with every restart and deploy, and call for no action. */
const ROUTINE_REFUSALS = new Set(['SELF', 'WRONG_MEMBER', 'LEFT', 'LOADING', 'CLOSING']);

const unlessEmpty = (list: readonly string[]) => (list.length > 0 ? [...list] : undefined);

type Caller = { from: string; theirCluster?: string };

/** Whom a dial is for, as its hello says. */
export interface DialPurpose {
  to?: string;
  isRecalled?: boolean;
}

/** Who this member is, and the list of members that its hellos carry. Links never read the list. */
export interface Membership {
  readonly id: string;
  /** `acquaintance` has this member from a list already, so it needs little of this one. */
  exportMembers(acquaintance?: string): Uint8Array;
  /** `false` if there was no room for the sender itself. Throws `MALFORMED` for garbage. */
  importMembers(members: Uint8Array, senderId: string): boolean;
}

interface LinkTable {
  features(): string[];
  has(id: string): boolean;
  add(peer: LinkedPeer, link: Link, rank: number): void;
}

/** A dial that connected, and then timed out. A member that is paused looks like this. */
export class SilentPortError extends UncordedError {
  constructor(timeoutMs: number) {
    super('ETIMEDOUT', `No answer in ${timeoutMs} ms. Its port is open, so it may be paused.`);
  }
}

/** Turns streams into links: the dialler says hello, and the acceptor answers or refuses. */
export class Handshakes {
  /** While set, every caller is refused with it. Silence would be taken for absence. */
  refusal: RefusalCode | undefined;
  /** While true, callers that know this member only from their disks are told that it has left. */
  refusesRecalls = false;
  readonly #context: LinkContext;
  readonly #membership: Membership;
  readonly #endpoint: LinkEndpoint;
  readonly #links: LinkTable;
  readonly #dials = new Set<AbortController>();
  /** The dials that have said hello, and await the answer. */
  readonly #greetings = new Set<Promise<string>>();
  /** Callers that have not been admitted, oldest first. */
  readonly #callers = new Map<Link, Timer>();
  #serial = 0;

  constructor(
    context: LinkContext,
    endpoint: LinkEndpoint,
    membership: Membership,
    links: LinkTable,
  ) {
    this.#context = context;
    this.#membership = membership;
    this.#endpoint = endpoint;
    this.#links = links;
  }

  get pendingCount(): number {
    return this.#callers.size;
  }

  get hasSaidHello(): boolean {
    return this.#serial > 0;
  }

  /** Resolves with the id of the member that was linked, which need not be `purpose.to`. */
  async dial(address: string, purpose: DialPurpose = {}): Promise<string> {
    const { clock, limits, counters, admission } = this.#context;
    const { recent } = admission.refusals;
    const dial = new AbortController();
    const { signal } = dial;
    const timeoutMs = limits.helloTimeoutMs;
    let isPortOpen = false;
    const connected = () => {
      isPortOpen = true;
    };
    const timer = patientTimer(clock, timeoutMs, () =>
      dial.abort(
        isPortOpen
          ? new SilentPortError(timeoutMs)
          : new UncordedError('ETIMEDOUT', `No answer in ${timeoutMs} ms.`),
      ),
    );
    this.#dials.add(dial);
    try {
      const stream = await this.#endpoint.dial(address, signal, connected);
      connected();
      const greeting = this.#greet(this.#newLink(stream, address), address, purpose, signal);
      this.#greetings.add(greeting);
      const id = await greeting.finally(() => this.#greetings.delete(greeting));
      recent.forget(address);
      return id;
    } catch (error) {
      counters.dialsFailed++;
      // TLS refuses before any hello.
      if (codeOf(error) === 'WRONG_SECRET') recent.note(address, 'WRONG_SECRET', messageOf(error));
      throw signal.aborted ? signal.reason : error;
    } finally {
      timer.cancel();
      this.#dials.delete(dial);
    }
  }

  accept(stream: Duplex, from: string): void {
    const { clock, limits, admission } = this.#context;
    if (this.#callers.size >= limits.maxPendingLinks) {
      // The oldest goes, so that idle connections cannot lock real members out.
      this.#dropSilent(this.#callers.keys().next().value!);
    }
    const link = this.#newLink(stream, from);
    const timer = patientTimer(clock, limits.helloTimeoutMs, () => this.#dropSilent(link));
    this.#callers.set(link, timer);
    const closed = () => this.#forgetCaller(link);
    const ignoring = { closed, frame() {} };
    link.listen({
      closed,
      frame: (frame) => {
        link.listen(ignoring);
        this.#answer(link, frame, from);
      },
    });
    if (admission.admitsLink(from)) return;
    // Its hello is never decoded. While the storage loads, it may yet turn out to be a stored peer.
    link.listen(ignoring);
    this.#turnAway(link, this.refusal === 'LOADING' ? 'LOADING' : 'NOT_ADMITTED');
  }

  /** Resolves once no hello awaits its answer. */
  async answered(): Promise<void> {
    while (this.#greetings.size > 0) await Promise.allSettled(this.#greetings);
  }

  /** Ends every handshake that is under way. */
  abort(reason: Error): void {
    for (const dial of this.#dials) dial.abort(reason);
    for (const link of this.#callers.keys()) link.close();
  }

  #greet(link: Link, address: string, purpose: DialPurpose, signal: AbortSignal) {
    return new Promise<string>((resolve, reject) => {
      const giveUp = () => link.close(signal.reason);
      link.listen({
        closed: (cause) =>
          reject(cause ?? new UncordedError('LINK_CLOSED', 'It hung up before its hello.')),
        frame: (frame) => {
          const answer = decodeOpening(frame);
          if (answer.type === 'refusal') {
            link.close(this.#wasRefused(answer, address));
            return;
          }
          // An acceptor makes the same checks first, so no honest one gets here and fails them.
          if (answer.type === 'foreign' || this.#objectionTo(answer)) throw notAHello();
          const { admission } = this.#context;
          // Before the list, which sets off dials whose hellos are to pass it on.
          if (answer.seenFrom) admission.seenFrom(answer.seenFrom);
          this.#importMembers(answer);
          admission.memberSendsFrom(answer.id, answer.sources ?? []);
          // A new process at that address may know nobody, and the hello told it of only a few.
          if (purpose.to && answer.id !== purpose.to) {
            const members = this.#membership.exportMembers();
            link.send(CONTROL_CHANNEL, encodeNotice({ type: 'members', members }));
          }
          signal.removeEventListener('abort', giveUp);
          resolve(answer.id);
          this.#admit(link, answer, serial);
        },
      });
      const { ports, application } = this.#context;
      const fields = isInRange(address, ports) ? { ...purpose, application } : purpose;
      const serial = this.#sayHello(link, fields, purpose.to);
      if (signal.aborted) giveUp();
      else signal.addEventListener('abort', giveUp);
    });
  }

  #answer(link: Link, frame: Frame, from: string): void {
    if (isTlsHandshake(frame)) {
      this.#noteRefused('WRONG_SECRET', { from });
      // It could not read a refusal, and the rest of its record would be taken for garbage.
      link.close();
      return;
    }
    const hello = decodeOpening(frame);
    if (hello.type === 'refusal') throw notAHello();
    if (hello.type === 'foreign') {
      this.#refuse(link, 'INCOMPATIBLE_VERSION', { from });
      return;
    }
    const objection = this.#objectionTo(hello) ?? this.refusal ?? this.#importMembers(hello);
    if (objection) {
      this.#refuse(link, objection, { from, theirCluster: hello.cluster });
      return;
    }
    this.#forgetCaller(link);
    this.#context.admission.memberSendsFrom(hello.id, [from, ...(hello.sources ?? [])]);
    const acquaintance = hello.to === this.#membership.id ? hello.id : undefined;
    this.#admit(link, hello, this.#sayHello(link, { seenFrom: remoteIpOf(from) }, acquaintance));
  }

  #objectionTo({ cluster, application, id, to, isRecalled }: Hello): RefusalCode | undefined {
    const ownId = this.#membership.id;
    if (cluster !== this.#context.cluster) return 'OTHER_CLUSTER';
    const ownApplication = this.#context.application;
    if (application && ownApplication && application !== ownApplication) return 'OTHER_APPLICATION';
    if (id === ownId) return 'SELF';
    if (isRecalled && this.refusesRecalls) return 'LEFT';
    // A dial meant for the previous process on this address is how a restarted member is found.
    // Such dials go on until that process is declared dead, and must not replace the link each time.
    if (to !== undefined && to !== ownId && this.#links.has(id)) return 'WRONG_MEMBER';
    return undefined;
  }

  #importMembers({ id, members }: Hello): RefusalCode | undefined {
    return this.#membership.importMembers(members, id) ? undefined : 'TOO_MANY_MEMBERS';
  }

  #sayHello(
    link: Link,
    fields: DialPurpose & Pick<Hello, 'application' | 'seenFrom'>,
    acquaintance?: string,
  ): number {
    const serial = ++this.#serial;
    const { cluster, admission } = this.#context;
    const { id } = this.#membership;
    const sources = unlessEmpty(admission.ownSources);
    const features = unlessEmpty(this.#links.features());
    const members = this.#membership.exportMembers(acquaintance);
    const hello = encodeHello({ cluster, id, ...fields, sources, features, serial, members });
    link.send(CONTROL_CHANNEL, hello);
    return serial;
  }

  /**
   * A link's rank is the serial from the member with the lower id. So both ends choose alike between
   * simultaneous dials, and a new link outranks one that only one end knows to be broken.
   */
  #admit(link: Link, theirs: Hello, ownSerial: number): void {
    const { id, version, features, serial } = theirs;
    const rank = this.#membership.id < id ? ownSerial : serial;
    this.#links.add({ id, version, features: new Set(features) }, link, rank);
  }

  #refuse(link: Link, code: RefusalCode, caller: Caller): void {
    this.#noteRefused(code, caller);
    this.#turnAway(link, code);
  }

  #noteRefused(code: RefusalCode, caller: Caller): void {
    if (code !== 'SELF') this.#context.counters.refused++;
    // Each call comes from a new port, so the address would make every one a new subject.
    this.#logRefusal(code, { ...caller, code, reason: refusalReasons[code] }, 'refused a link');
    this.#remember(hostOf(caller.from), code, refusalReasons[code]);
  }

  #turnAway(link: Link, code: RefusalCode): void {
    link.send(CONTROL_CHANNEL, encodeRefusal(code));
    void link.end(this.#context.limits.drainTimeoutMs);
  }

  #wasRefused({ code, reason }: Refusal, address: string): UncordedError {
    if (code === 'NOT_ADMITTED') this.#context.admission.refusals.wasRefused(address);
    else {
      this.#logRefusal(address, { address, code, reason }, 'a peer refused the link');
      this.#remember(address, code, reason);
    }
    return new UncordedError(code, reason);
  }

  #remember(address: string, code: string, reason: string): void {
    if (ROUTINE_REFUSALS.has(code)) return;
    this.#context.admission.refusals.recent.note(address, code, reason);
  }

  #logRefusal(subject: string, fields: { code: string; [name: string]: unknown }, message: string) {
    if (ROUTINE_REFUSALS.has(fields.code)) this.#context.log.debug?.(fields, message);
    else this.#context.throttled.warn(subject, fields, message);
  }

  #newLink(stream: Duplex, address: string): Link {
    const { clock, limits, counters, throttled } = this.#context;
    return new Link(stream, {
      clock,
      maxFrameBytes: limits.maxHelloBytes,
      traffic: counters,
      onGarbage: (error) => {
        counters.malformed++;
        const fields = { address, code: codeOf(error), reason: messageOf(error) };
        throttled.warn(address, fields, 'closed a link that carried garbage');
      },
      onFailure: (err) =>
        throttled.error(address, { address, err }, 'failed to handle a frame, and closed its link'),
    });
  }

  #dropSilent(link: Link): void {
    this.#context.counters.silent++;
    link.close();
  }

  #forgetCaller(link: Link): void {
    this.#callers.get(link)?.cancel();
    this.#callers.delete(link);
  }
}
