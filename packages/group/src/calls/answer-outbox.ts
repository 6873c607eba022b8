import { type Answer, answerOf, type DueAnswer, UNKNOWN_CALLER } from '../state/calls.js';
import type { Machine } from '../state/machine.js';
import { bytesOfResult, OVERHEAD_BYTES } from '../state/state.js';
import { levelOf } from '../wire/frames.js';
import type { Peer } from '../wire/peers.js';

const FRAME_BYTES = 128 * 1024;
/** Four times what a caller has in flight. Past it answers are dropped, and their calls come again. */
const MAX_LINE_BYTES = 8 * 1024 * 1024;
/** How much a relay is given for one caller, before it must have passed some of it on. */
const RELAY_WINDOW_BYTES = 2 * 1024 * 1024;

/** From the frame that brought the calls. */
export interface Envelope {
  readonly group: string;
  readonly origin: string;
  readonly session: number;
  readonly floor: number;
}

interface Waiting {
  readonly envelope: Envelope;
  readonly answer: DueAnswer;
  /** A write's result is not counted: the state keeps it anyway, until the caller has it. */
  readonly bytes: number;
}

/** One caller's answers. */
interface Line {
  /** By serial, so a call that comes again is answered once. */
  readonly waiting: Map<number, Waiting>;
  bytes: number;
  bytesAtRelay: number;
  floor: number;
}

/** The answers for one link. They are encoded only as it has room, so they hold up none of its other frames. */
export class AnswerOutbox {
  readonly #peer: Peer;
  readonly #machine: Machine;
  /** By the member that called, in the order of their turns. */
  readonly #lines = new Map<string, Line>();

  constructor(peer: Peer, machine: Machine) {
    this.#peer = peer;
    this.#machine = machine;
  }

  add(envelope: Envelope, answers: DueAnswer[]): void {
    const { group, origin, session, floor } = envelope;
    if (this.#mayGoAtOnce(origin, answers)) {
      this.#peer.sendPaced({ type: 'answers', group, origin, session, answers });
      return;
    }
    const line = this.#lines.get(origin) ?? newLine();
    this.#lines.set(origin, line);
    line.floor = Math.max(line.floor, floor);
    for (const serial of line.waiting.keys()) {
      if (serial >= line.floor) break;
      remove(line, serial);
    }
    for (const answer of answers) {
      const earlier = line.waiting.get(answer.serial);
      if (earlier?.answer.result && earlier.answer.result.error !== UNKNOWN_CALLER) continue;
      if (!earlier && line.bytes >= MAX_LINE_BYTES) continue;
      const bytes = answer.read ? this.#machine.bytesOf(answer.read.operation) : OVERHEAD_BYTES;
      line.waiting.set(answer.serial, { envelope, answer, bytes });
      line.bytes += bytes - (earlier?.bytes ?? 0);
    }
    this.#send();
  }

  passedOn(origin: string, bytes: number): void {
    const line = this.#lines.get(origin);
    if (!line) return;
    line.bytesAtRelay = Math.max(0, line.bytesAtRelay - bytes);
    this.#send();
  }

  /** The usual case needs no line: the results of writes that fit one frame, to a caller with room. */
  #mayGoAtOnce(origin: string, answers: readonly DueAnswer[]): boolean {
    const peer = this.#peer;
    if (origin !== peer.id || peer.isClosed || !peer.hasRoom || this.#lines.has(origin))
      return false;
    let bytes = 0;
    for (const { result } of answers)
      bytes += result ? bytesOfResult(this.#machine.kinds, result) : Infinity;
    return bytes > 0 && bytes < FRAME_BYTES;
  }

  readonly #send = (): void => {
    const peer = this.#peer;
    // A line that has had its turn goes to the back, where this loop meets it again.
    for (const [origin, line] of this.#lines) {
      if (peer.isClosed) return;
      if (line.waiting.size === 0 && line.bytesAtRelay === 0) this.#lines.delete(origin);
      if (line.waiting.size === 0 || line.bytesAtRelay >= RELAY_WINDOW_BYTES) continue;
      if (!peer.hasRoom) {
        peer.awaitRoom(this.#send);
        return;
      }
      this.#sendFrame(line);
      this.#lines.delete(origin);
      this.#lines.set(origin, line);
    }
  };

  #sendFrame(line: Line): void {
    const { group, origin, session } = line.waiting.values().next().value!.envelope;
    const answers: Answer[] = [];
    let bytes = 0;
    for (const [serial, { envelope, answer: due }] of line.waiting) {
      if (bytes >= FRAME_BYTES || envelope.group !== group || envelope.session !== session) break;
      remove(line, serial);
      if (serial < line.floor) continue;
      const answer = answerOf(due);
      answers.push(answer);
      bytes += answer.result ? bytesOfResult(this.#machine.kinds, answer.result) : OVERHEAD_BYTES;
    }
    if (answers.length === 0) return;
    const frame = { type: 'answers', group, origin, session, answers } as const;
    // A relay of level 1 never says what it has passed on.
    const isCounted = origin !== this.#peer.id && levelOf(this.#peer.status) >= 2;
    if (isCounted) line.bytesAtRelay += bytes;
    this.#peer.sendPaced(isCounted ? { ...frame, bytes } : frame);
  }
}

const newLine = (): Line => ({ waiting: new Map(), bytes: 0, bytesAtRelay: 0, floor: 0 });

function remove(line: Line, serial: number): void {
  line.bytes -= line.waiting.get(serial)!.bytes;
  line.waiting.delete(serial);
}
