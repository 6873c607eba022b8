import { StoreError } from '../error.js';

const MAX_PATH_LENGTH = 200;

/** Why a value cannot be encoded. It learns where as it is thrown upwards, so sound values keep no path. */
export class Refusal {
  readonly #cause: StoreError | string;
  readonly #steps: (string | number)[] = [];
  readonly #containers: object[] = [];

  /** Takes the error of a limit, or what is wrong with an item. */
  constructor(cause: StoreError | string) {
    this.#cause = cause;
  }

  /** Gives back what was thrown at that step of a container. */
  static within(thrown: unknown, container: object, step: string | number): unknown {
    if (!(thrown instanceof Refusal)) return thrown;
    thrown.#steps.unshift(step);
    thrown.#containers.unshift(container);
    return thrown;
  }

  /** A cycle shows as a limit that is hit. */
  toError(): StoreError {
    if (typeof this.#cause === 'string') return invalidValue(this.#steps, this.#cause);
    const containers = this.#containers;
    const level = containers.findIndex((object, at) => containers.indexOf(object) < at);
    return level < 0 ? this.#cause : invalidValue(this.#steps.slice(0, level), 'contains itself');
  }
}

export const tooLarge = (limit: string) =>
  new Refusal(
    new StoreError(
      'VALUE_TOO_LARGE',
      `The value is over the limit of ${limit}. Store less, or raise limits.maxValueBytes on every member.`,
    ),
  );

export const tooDeep = (maxDepth: number) =>
  new Refusal(
    new StoreError(
      'VALUE_TOO_DEEP',
      `The value is nested more than ${maxDepth} deep. Flatten it, or raise limits.maxDepth.`,
    ),
  );

function invalidValue(steps: readonly PropertyKey[], fault: string): StoreError {
  const path = formatPath(steps);
  return new StoreError(
    'INVALID_VALUE',
    `Cannot store this: ${path} ${fault}. A value is JSON data, with Uint8Array and Date allowed.`,
    { path },
  );
}

export function formatPath(steps: readonly PropertyKey[]): string {
  const path = steps.reduce<string>((before, step) => {
    if (typeof step !== 'string') return `${before}[${String(step)}]`;
    const name = step.slice(0, MAX_PATH_LENGTH);
    return /^[A-Za-z_$][\w$]*$/.test(name)
      ? `${before}.${name}`
      : `${before}[${JSON.stringify(name)}]`;
  }, 'value');
  return path.length > MAX_PATH_LENGTH ? `${path.slice(0, MAX_PATH_LENGTH)}…` : path;
}
