import { inert, inertLines, word } from './terminal-text.js';

const levels: Record<number, [name: string, colour: number]> = {
  20: ['DEBUG', 90],
  30: ['INFO', 32],
  40: ['WARN', 33],
  50: ['ERROR', 31],
};

/** One of pino's lines, for a person: the local time, the level, the message, then the fields. */
export function readableLine(json: string, hasColour: boolean): string {
  const { time, level, msg = '', ...fields } = JSON.parse(json);
  const paint = (colour: number, text: string) =>
    hasColour ? `\x1b[${colour}m${text}\x1b[39m` : text;
  const [name, colour] = levels[level] ?? [word(`${level}`), 39];
  const stack = typeof fields.err?.stack === 'string' ? (fields.err.stack as string) : undefined;
  if (stack) fields.err = fields.err.code;

  const pairs = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const text = typeof value === 'string' ? word(value) : inert(JSON.stringify(value));
      return paint(90, `${word(key)}=`) + text;
    });
  const clock = new Date(time).toTimeString().slice(0, 'hh:mm:ss'.length);
  const line = [paint(90, clock), paint(colour, name.padEnd(5)), inert(`${msg}`), ...pairs];
  // Indented, so that no line of an error's message can pass for a line of the log.
  const trace = stack ? `${inertLines(stack).replace(/^/gm, '    ')}\n` : '';
  return `${line.join(' ')}\n${trace}`;
}
