import { parseDuration } from '@uncorded/api/internal';
import type { LogLevel } from '@uncorded/log';
import { logLevels } from '@uncorded/log/internal';
import type { Entry } from './entry.js';

interface FormBase {
  /** Names the flag's value in the help. A form without one is a switch. */
  readonly argument?: string;
  /** Completes "must be …". */
  readonly expected: string;
  /** Its value is never shown. */
  readonly secret?: boolean;
}

export interface TextForm extends FormBase {
  /** Gives `undefined` for text that is not what was expected. */
  read(text: string): unknown;
  /** It also takes a list, which is read as its items with commas between them. */
  readonly isList?: boolean;
  /** In a file, it is relative to the file's folder. */
  readonly isPath?: boolean;
}

/** Named parts, each of which may come from another source. */
export interface GroupForm extends FormBase {
  readonly fields: Forms;
}

/** A value with parts, which one source gives whole. */
export interface CompoundForm extends FormBase {
  collect(entries: readonly Entry[]): unknown;
}

/** How an option is written in a flag, a variable or a file. */
export type Form = TextForm | GroupForm | CompoundForm;
export type Forms = Readonly<Record<string, Form>>;

export function text(argument = 'text'): TextForm {
  return { argument, expected: 'some text', read: (given) => given || undefined };
}

export const folder: TextForm = { ...text('folder'), isPath: true };

export function list(argument: string): TextForm {
  return {
    argument,
    expected: `a list of ${argument}`,
    isList: true,
    read: (given) => given.split(/[\s,]+/).filter(Boolean),
  };
}

export const onOrOff: TextForm = {
  expected: 'true or false',
  read(given) {
    if (/^(true|1|yes|on)$/i.test(given)) return true;
    return /^(false|0|no|off)$/i.test(given) ? false : undefined;
  },
};

export function oneOf(argument: string, words: readonly string[]): TextForm {
  return {
    argument,
    expected: `one of ${words.join(', ')}`,
    read: (given) => words.find((word) => word.toLowerCase() === given.toLowerCase()),
  };
}

export function wholeNumber(min = 0, max = 2 ** 31 - 1): TextForm {
  return {
    argument: 'number',
    expected: `a whole number from ${min} to ${max}`,
    read(given) {
      // Not 8.000, which is eight thousand in much of the world.
      const number = /^\d+(\.00?)?$/.test(given) ? Number(given) : Number.NaN;
      return number >= min && number <= max ? number : undefined;
    },
  };
}

export const portNumber = wholeNumber(0, 65_535);

/** Without a unit, `1.500` may be meant as fifteen hundred. */
const isBareFraction = (given: string) => /^\d+\.(?!00?$)\d+$/.test(given);

export const duration: TextForm = {
  argument: 'duration',
  expected: 'a duration such as 500ms, 30s or 5m',
  read: (given) => (isBareFraction(given) ? undefined : parseDuration(given)),
};

export const durationOrInfinity: TextForm = {
  ...duration,
  expected: `${duration.expected}, or Infinity`,
  read: (given) => (/^infinity$/i.test(given) ? Infinity : duration.read(given)),
};

export const size: TextForm = {
  argument: 'size',
  expected: 'a size such as 4096, 64KiB or 16MB',
  read(given) {
    const match = /^(\d+(?:\.\d+)?)\s*(?:([kmg])(i)?)?b?$/.exec(given.toLowerCase());
    if (!match || isBareFraction(given)) return undefined;
    const [, number, prefix = ' ', binary] = match;
    return Math.round(Number(number) * (binary ? 1024 : 1000) ** ' kmg'.indexOf(prefix));
  },
};

const levelName = oneOf('level', logLevels);
const bunyanLevels = new Map<string, LogLevel>(
  logLevels.slice(0, -1).map((level, index) => [`${(index + 1) * 10}`, level]),
);

export const logLevel: TextForm = {
  ...levelName,
  read: (given) => bunyanLevels.get(given) ?? levelName.read(given),
};

export function group(fields: Forms): GroupForm {
  return { argument: 'name=value', expected: 'pairs such as name=value', fields };
}
