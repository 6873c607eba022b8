import type { Sender } from '@uncorded/links';
import type { Clock } from '@uncorded/transport';
import { oncePerTurn } from '@uncorded/transport/internal';
import { Code, decodeFrame, encodeFrame, type Step } from './frames.js';

const MAX_STEPS_PER_FRAME = 256;
/** Of the keys in one frame, in characters. */
const MAX_KEYS_LENGTH = 32 * 1024;

export interface ConversationContext {
  readonly clock: Clock;
  /** One count for all peers, so that it goes on when a peer is forgotten and met again. */
  nextSerial(): number;
  silentIds(): string[];
}

/**
 * The steps to and from one peer, each once and in order. It outlasts a link, since one that is
 * replaced could otherwise have a request counted twice.
 */
export class Conversation {
  #sender: Sender | undefined;
  #steps: Step[] = [];
  #keysLength = 0;
  #untaken: { serial: number; bytes: Uint8Array }[] = [];
  #taken = 0;
  #endsWithPing = false;
  readonly #context: ConversationContext;
  readonly #sendSoon: () => void;

  constructor(context: ConversationContext) {
    this.#context = context;
    this.#sendSoon = oncePerTurn(context.clock, () => this.#send());
  }

  get isLinked(): boolean {
    return this.#sender !== undefined;
  }

  /** The peer has taken all that was said. */
  get isTaken(): boolean {
    return this.#steps.length === 0 && this.#untaken.length === 0;
  }

  link(sender: Sender | undefined): void {
    this.#sender = sender;
    for (const { bytes } of this.#untaken) sender?.send(bytes);
  }

  /** The steps of one turn share a frame. Their callers wait, which bounds them. */
  say(step: Step): void {
    this.#steps.push(step);
    this.#endsWithPing = step[0] === Code.ping;
    if (step.length === 5) this.#keysLength += step[3].length;
    if (this.#steps.length < MAX_STEPS_PER_FRAME && this.#keysLength < MAX_KEYS_LENGTH)
      this.#sendSoon();
    else this.#send();
  }

  /** Has the peer say that it has taken all so far. A ping behind a ping would only put that off. */
  askForReceipt(): void {
    if (!this.isTaken && !this.#endsWithPing) this.say([Code.ping]);
  }

  /** Gives the frame's steps, unless it was taken before. */
  hear(bytes: Uint8Array): { silent: readonly string[]; steps: readonly Step[] } {
    const [serial, taken, silent, steps] = decodeFrame(bytes);
    this.#untaken = this.#untaken.filter((it) => it.serial > taken);
    if (serial <= this.#taken) return { silent, steps: [] };
    this.#taken = serial;
    // It needs no number, and so no reply of its own.
    if (steps.some(([code]) => code === Code.ping))
      this.#sender?.send(encodeFrame([0, serial, [], []]));
    return { silent, steps };
  }

  #send(): void {
    if (this.#steps.length === 0) return;
    const serial = this.#context.nextSerial();
    const bytes = encodeFrame([serial, this.#taken, this.#context.silentIds(), this.#steps]);
    this.#steps = [];
    this.#keysLength = 0;
    this.#untaken.push({ serial, bytes });
    this.#sender?.send(bytes);
  }
}
