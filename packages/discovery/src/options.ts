import { isIPv6 } from 'node:net';
import { invalidOption } from './errors.js';

export const DEFAULT_PORT = 8199;
export const MAX_PORT = 65_535;

/** Takes digits in a string too, since options often come from the environment. */
export function wholeNumber(option: string, value: unknown, max: number): number {
  const number = typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= max) {
    return number;
  }
  throw invalidOption(option, `give a whole number from 1 to ${max}.`);
}

/** Takes an array, or one string with commas or spaces between its items. */
export function stringList(option: string, value: unknown): string[] {
  const items: unknown = typeof value === 'string' ? value.split(/[\s,]+/) : value;
  if (!Array.isArray(items) || items.some((item) => typeof item !== 'string')) {
    throw invalidOption(option, 'give an array of strings.');
  }
  return items.map((item: string) => item.trim()).filter(Boolean);
}

export function peerUrl(host: string, port: number): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
