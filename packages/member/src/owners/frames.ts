import { decodeValue, encodeValue, rules } from '@uncorded/store';
import { Standing } from './ranking.js';

export const Code = {
  /** For the key's owner. A member that knows a better one passes it on. */
  ask: 1,
  /** For the receiver itself. */
  askYou: 2,
  answer: 3,
  /** The sender's standing as an owner. */
  status: 4,
  /**
   * The sender no longer decides for the receiver's keys. It says whether its store has any decision,
   * who else may have decided, and who has left and given it theirs.
   */
  handedOver: 5,
  /** Asks for any frame in return. */
  ping: 6,
  /** From a key's old owner. It goes ahead of any question that waits, and gets no answer. */
  adopt: 7,
} as const;

export type Ask = [
  code: typeof Code.ask | typeof Code.askYou | typeof Code.adopt,
  id: number,
  service: string,
  key: string,
  question: unknown,
];

export type HandedOver = [
  code: typeof Code.handedOver,
  hasDecided: boolean,
  owners: string[],
  departed: string[],
];

export type Step =
  | Ask
  | [code: typeof Code.answer, id: number, answer: unknown]
  | [code: typeof Code.status, standing: Standing]
  | HandedOver
  | [code: typeof Code.ping];

export type Frame = [
  /** Grows with each frame, so that one which is sent again on a new link is taken once. */
  serial: number,
  /** The last serial that the sender has taken. */
  taken: number,
  /** The members that the sender passes over. */
  silent: string[],
  steps: Step[],
];

export const encodeFrame = (frame: Frame): Uint8Array => encodeValue(frame);

/** Checked by hand, since a limiter sends a step for each request. */
export function decodeFrame(bytes: Uint8Array): Frame {
  const frame = decodeValue(bytes);
  if (isFrame(frame)) return frame;
  throw malformedFrame();
}

export const malformedFrame = () =>
  rules.malformed('a frame for the owner of a key cannot be read');

function isFrame(frame: unknown): frame is Frame {
  if (!Array.isArray(frame)) return false;
  const [serial, taken, silent, steps] = frame;
  return (
    Number.isSafeInteger(serial) &&
    Number.isSafeInteger(taken) &&
    isIds(silent) &&
    Array.isArray(steps) &&
    steps.every(isStep)
  );
}

const isIds = (ids: unknown) => Array.isArray(ids) && ids.every((id) => typeof id === 'string');

function isStep(step: unknown): boolean {
  if (!Array.isArray(step)) return false;
  switch (step[0]) {
    case Code.ask:
    case Code.askYou:
    case Code.adopt:
      return (
        typeof step[1] === 'number' && typeof step[2] === 'string' && typeof step[3] === 'string'
      );
    case Code.answer:
      return typeof step[1] === 'number';
    case Code.status:
      return Object.values(Standing).includes(step[1]);
    case Code.handedOver:
      return typeof step[1] === 'boolean' && isIds(step[2]) && isIds(step[3]);
    default:
      return step[0] === Code.ping;
  }
}
