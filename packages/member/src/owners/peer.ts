import { Conversation, type ConversationContext } from './conversation.js';
import { type Ask, Code, malformedFrame } from './frames.js';
import { type Candidate, hashOf, Standing } from './ranking.js';
import type { Service } from './service.js';

/** Time is counted in ticks, so that this member's own pause is not taken for a peer's. */
export const TICK_MS = 100;
export const SILENT_TICKS = 10;
const PING_TICKS = 3;

export interface Inquiry {
  readonly service: Service;
  readonly key: string;
  readonly question: unknown;
  /** It is for one member, and not for whoever owns the key. */
  readonly isDirect: boolean;
  /** The members that the asker passes over. */
  readonly silent: readonly string[];
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

/** Another member that may own keys, and what it has yet to answer. */
export class Peer implements Candidate {
  readonly seed: number;
  readonly conversation: Conversation;
  standing: Standing = Standing.starting;
  /** It is passed over, until it is heard again. */
  isSilent = false;
  readonly #inquiries = new Map<number, Inquiry>();
  readonly #context: ConversationContext;
  #quietTicks = 0;

  constructor(
    readonly id: string,
    context: ConversationContext,
  ) {
    this.seed = hashOf(id);
    this.conversation = new Conversation(context);
    this.#context = context;
  }

  get isAwaited(): boolean {
    return this.#inquiries.size > 0;
  }

  ask(inquiry: Inquiry): void {
    const { service, key, question, isDirect } = inquiry;
    const id = this.#context.nextSerial();
    const step: Ask = [isDirect ? Code.askYou : Code.ask, id, service.name, key, question];
    if (!this.isAwaited) this.#quietTicks = 0;
    this.#inquiries.set(id, inquiry);
    this.conversation.say(step);
  }

  heard(): void {
    this.#quietTicks = 0;
    this.isSilent = false;
  }

  answered(id: number, answer: unknown): void {
    const inquiry = this.#inquiries.get(id);
    if (!inquiry) return;
    if (!inquiry.service.isAnswer(answer)) throw malformedFrame();
    this.#inquiries.delete(id);
    inquiry.resolve(answer);
  }

  /** For a peer from which something is expected. Returns whether it has been quiet for too long. */
  tick(): boolean {
    if (++this.#quietTicks % PING_TICKS === 0) this.conversation.say([Code.ping]);
    return this.#quietTicks > SILENT_TICKS;
  }

  /** Gives what it has not answered, for another to answer. */
  passOver(): Inquiry[] {
    const inquiries = [...this.#inquiries.values()];
    this.#inquiries.clear();
    this.isSilent = true;
    return inquiries;
  }
}
