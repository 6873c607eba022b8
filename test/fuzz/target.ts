import assert from 'node:assert/strict';
import { Script } from 'node:vm';
import { Dice, mutate } from './mutate.js';

/** A case takes milliseconds, so this is a hang even on a crowded machine. */
const HANG_MS = 10_000;

export interface Target {
  readonly name: string;
  /** How many cases `npm run test:slow` runs. */
  readonly quickCases: number;
  readonly isText?: boolean;
  /** Called once. What it gives must be the same in each run, or a seed would not replay. */
  prepare(): Decoder | Promise<Decoder>;
}

export interface Decoder {
  /** Valid inputs. */
  readonly samples: readonly Uint8Array[];
  /** Whether the input was taken. It throws if the decoder has broken a promise. */
  feed(input: Buffer, origin: { sample: number; dice: Dice }): boolean | Promise<boolean>;
}

/** `false`, if the error is one of the documented refusals. Any other is thrown on. */
export function refused(error: unknown, ...codes: string[]): false {
  if (error instanceof Error && codes.includes(error.code)) return false;
  throw error;
}

/** Whether `decode` returns. If not, it must throw one of the codes and leave `stateOf` as it was. */
export function takesAllOrNone(decode: () => unknown, codes: string[], stateOf = () => {}) {
  const before = stateOf();
  try {
    decode();
    return true;
  } catch (error) {
    refused(error, ...codes);
    assert.deepEqual(stateOf(), before, 'A part of a refused input was applied.');
    return false;
  }
}

/** Runs the case that a seed names, and tells whether its input was taken. */
export async function runCase(target: Target, decoder: Decoder, seed: string): Promise<boolean> {
  const dice = new Dice(seed);
  const { samples } = decoder;
  const sample = dice.below(samples.length);
  const [bytes, other] = [samples[sample], dice.pick(samples)].map((it) => Buffer.from(it));
  const input = mutate(bytes, other, dice, target.isText);
  try {
    const isTaken = await withinDeadline(() => decoder.feed(Buffer.from(input), { sample, dice }));
    assert.deepEqual(Object.keys(Object.prototype), [], 'Object.prototype was changed.');
    return isTaken;
  } catch (cause) {
    const shown = input.subarray(0, 400);
    const text = target.isText ? JSON.stringify(shown.toString()) : shown.toString('hex');
    throw new Error(
      `Seed ${seed} failed: ${String(cause).slice(0, 400)}\nIts input has ${input.length} bytes: ${text}\n` +
        `Replay it: SEED=${seed} npx vitest run test/fuzz -t "${target.name}"`,
      { cause },
    );
  }
}

const CURRENT = Symbol.for('uncorded.fuzz.case');
const script = new Script(`globalThis[Symbol.for('${CURRENT.description}')]()`);

/** No timer fires during an endless loop. Only a script's own timeout can break into one. */
function withinDeadline<T>(action: () => T | Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout;
  return new Promise<T>((resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`It hung for ${HANG_MS} ms.`)), HANG_MS);
    globalThis[CURRENT] = action;
    Promise.resolve(script.runInThisContext({ timeout: HANG_MS })).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}
