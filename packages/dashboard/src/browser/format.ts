const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const invisible = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u00ad\u200b\u2028\u2029\u2060\ufeff]/gu;
const graphemes = new Intl.Segmenter();

export const formatCount = (count: number): string => whole.format(count);

export const formatRate = (rate: number): string =>
  rate > 0 && rate < 10 ? rate.toFixed(1) : formatCount(rate);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const power = Math.min(3, Math.floor(Math.log2(bytes) / 10));
  return `${(bytes / 1024 ** power).toFixed(1)} ${['KiB', 'MiB', 'GiB'][power - 1]}`;
}

export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  if (seconds < 172_800) return `${Math.round(seconds / 3600)} h`;
  return counted(Math.round(seconds / 86_400), 'day');
}

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

/** Never rounded, since it is a setting. */
export function formatWindow(ms: number): string {
  const [unit, length] = UNITS.find(([, length]) => ms % length === 0) ?? ['ms', 1];
  return `${ms / length} ${unit}`;
}

/** In UTC, as the logs are. */
export function formatTime(ms: number): string {
  const date = new Date(ms);
  if (Number.isNaN(date.getTime())) return `${ms} ms after 1970`;
  return date.toISOString().replace('T', ' ').replace('Z', ' UTC');
}

const spelled = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Spells out the characters that would hide or reorder the text around them. */
export const visible = (text: string): string => text.replace(invisible, spelled);

/** Likewise, but for the tabs and line breaks of a text. */
export const visibleLines = (text: string): string =>
  text.replace(invisible, (found) => ('\t\n\r'.includes(found) ? found : spelled(found)));

/** The last place at or before `index` where a cut splits no character, such as an emoji. */
export function boundaryAt(text: string, index: number): number {
  if (index >= text.length) return text.length;
  if (index <= 0) return 0;
  return graphemes.segment(text.slice(0, index + 2)).containing(index)!.index;
}

/** The whole of a name or key, with a space at either end spelled out. */
export function formatKey(key: string): string {
  return key === '' ? '(empty)' : visible(key).replace(/^\s|\s$/g, spelled);
}

const MAX_WHOLE = 120;
const HEAD = 48;
const CONTEXT = 16;

/**
 * Shortens a long name to its ends, and the parts around `marks`. Each gap says how much it leaves
 * out, so names that differ at a mark never look the same.
 */
export function formatName(name: string, marks: number[] = []): string {
  if (name.length <= MAX_WHOLE) return formatKey(name);
  let end = boundaryAt(name, HEAD);
  let shown = name.slice(0, end);
  for (const mark of [...marks, name.length].sort((a, b) => a - b)) {
    const from = Math.max(end, boundaryAt(name, mark - CONTEXT));
    const isGap = from - end > CONTEXT;
    const to = Math.max(end, boundaryAt(name, mark + CONTEXT));
    shown += isGap
      ? `…(${formatCount(from - end)} more)…${name.slice(from, to)}`
      : name.slice(end, to);
    end = to;
  }
  return formatKey(shown);
}

/** Gives a `formatName` that keeps these names apart, however late they differ. */
export function distinctNames(names: string[]): (name: string) => string {
  const long = [...new Set(names.filter(({ length }) => length > MAX_WHOLE))].sort();
  const marks = new Map(
    long.map((name, at) => [
      name,
      [long[at - 1], long[at + 1]].map((other = '') => firstDifference(name, other)),
    ]),
  );
  return (name) => formatName(name, marks.get(name));
}

function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}
