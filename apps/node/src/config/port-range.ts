import * as z from 'zod';
import { portNumber, type TextForm } from './forms.js';

/** Each port is dialled on each host for as long as a member runs. */
const MAX_PORTS = 256;
const EXPECTED = `a range of at most ${MAX_PORTS} ports, such as 8199-8214`;

/** The ports of a range, in order, or `undefined` if it is not one. */
export function portsIn(range: string): number[] | undefined {
  const [first = 0, last = 0] =
    /^(\d+) *[-–] *(\d+)$/.exec(range.trim())?.slice(1).map(Number) ?? [];
  const length = last - first + 1;
  if (first < 1 || last > 65_535 || length < 1 || length > MAX_PORTS) return undefined;
  return Array.from({ length }, (_, offset) => first + offset);
}

export const portSchema = z.custom<number | string>(
  (port) =>
    typeof port === 'string' ? portsIn(port) : z.int().min(0).max(65_535).safeParse(port).success,
  `expected a number from 0 to 65535, or ${EXPECTED}`,
);

export const portForm: TextForm = {
  argument: portNumber.argument,
  expected: `${portNumber.expected}, or ${EXPECTED}`,
  read: (given) => portNumber.read(given) ?? (portsIn(given) && given),
};
