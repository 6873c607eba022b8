import { UncordedError } from '@uncorded/error';

export const CONDITIONS = ['loss', 'duplication', 'delayMs', 'linkBytesPerSecond'];

export function refuseUnknown(options: object, known: readonly string[], subject: string): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const message = `${subject} has no option ${JSON.stringify(unknown)}. It takes: ${known.join(', ')}.`;
  throw new UncordedError('INVALID_OPTION', message);
}
