import { codeOf } from '@uncorded/error';
import { SilentPortError } from '@uncorded/links/internal';
import { hostOf } from '@uncorded/transport/internal';
import type { MemberContext } from '../context.js';

/** A firewall may refuse for a moment, as the network policy of a new pod does. */
const REFUSAL_PROOF_MS = 5_000;

/** A member answered, and it is not the one that was sought. */
const OTHER_MEMBER_CODES = new Set([
  'SELF',
  'WRONG_MEMBER',
  'OTHER_APPLICATION',
  'PEER_HAS_NO_SECRET',
]);
const NO_HOST_CODES = new Set(['ETIMEDOUT', 'ENOTFOUND']);
const REFUSAL_CODES = new Set(['ECONNREFUSED', 'EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH']);
/** The host itself said nothing. It may be down, or behind a firewall. */
const SILENCE_CODES = new Set(['ETIMEDOUT', 'EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH']);

/** Any other failure, such as a resolver that is down, may hide a member with data. */
export function suggestsAbsence(dialError: unknown): boolean {
  if (dialError instanceof SilentPortError) return false;
  const code = codeOf(dialError);
  return OTHER_MEMBER_CODES.has(code) || NO_HOST_CODES.has(code) || REFUSAL_CODES.has(code);
}

/** On a port of a range, these say that something else has it. */
const STRANGER_CODES = new Set(['NOT_HTTP', 'UPGRADE_REFUSED', 'OTHER_CLUSTER', 'WRONG_SECRET']);

/** Judges by the dials to one address whether a member may be there. */
export class Absence {
  isProved = false;
  /** That of the last dial's failure, if it suggests absence. */
  code: string | undefined;
  readonly #context: MemberContext;
  #dialledAtMs = 0;
  /** When the refusals will have lasted long enough, if they go on. */
  #proofAtMs: number | undefined;

  constructor(context: MemberContext) {
    this.#context = context;
  }

  /** The longest that the next dial may wait without putting off the proof. */
  get maxWaitMs(): number {
    if (this.isProved || this.#proofAtMs === undefined) return Infinity;
    return Math.max(0, Math.ceil(this.#proofAtMs - this.#context.clock.monotonic()));
  }

  get isSilent(): boolean {
    return this.code !== undefined && SILENCE_CODES.has(this.code);
  }

  dialling(): void {
    this.#dialledAtMs = this.#context.clock.monotonic();
  }

  answered(): void {
    this.isProved = false;
    this.code = undefined;
    this.#proofAtMs = undefined;
  }

  /** For a port of a range, where a member is only a guess. Gives whether that failure is to be expected. */
  guessFailed(address: string, error: unknown): boolean {
    const code = codeOf(error);
    const isStranger = STRANGER_CODES.has(code);
    this.code = code;
    if (isStranger) this.isProved = true;
    // A stranger hangs up each time, and a member only while it is dying or swamped.
    else if (code === 'ECONNRESET') this.#refused();
    else this.failed(address, error, this.#context.waitsForSeeds && code !== 'ECONNREFUSED');
    return (
      code === 'ECONNREFUSED' || code === 'ECONNRESET' || (isStranger && code !== 'WRONG_SECRET')
    );
  }

  /** With `needsAnswer`, only a member's own word counts. */
  failed(address: string, error: unknown, needsAnswer: boolean): void {
    const { isOwnHost } = this.#context;
    const code = codeOf(error);
    this.code = code;
    if (!suggestsAbsence(error) || (needsAnswer && !OTHER_MEMBER_CODES.has(code))) {
      this.answered();
    } else if (REFUSAL_CODES.has(code) && !isOwnHost(hostOf(address))) {
      this.#refused();
    } else {
      this.isProved = true;
    }
  }

  #refused(): void {
    this.#proofAtMs ??= this.#context.clock.monotonic() + REFUSAL_PROOF_MS;
    // By when the dial began, since a stall of this process can make an old refusal look new.
    this.isProved ||= this.#dialledAtMs >= this.#proofAtMs;
  }
}
