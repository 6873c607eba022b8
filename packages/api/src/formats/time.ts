const unitMs = { ms: 1, s: 1_000, m: 60_000, h: 3_600_000, d: 86_400_000 };

const durationPattern = /^(\d+(?:\.\d+)?)\s*(ms|s|m|h|d)?$/;
const timePattern =
  /^(?:\d{4}|[+-]\d{6})-\d\d-(\d\d)T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/;

/** Reads `500ms`, `30s`, `5m`, `2h`, `7d` or bare milliseconds. Anything else is `undefined`. */
export function parseDuration(text: string): number | undefined {
  const match = durationPattern.exec(text.trim().toLowerCase());
  if (!match) return undefined;
  const unit = (match[2] ?? 'ms') as keyof typeof unitMs;
  const ms = Math.round(Number(match[1]) * unitMs[unit]);
  return Number.isSafeInteger(ms) ? ms : undefined;
}

/** Reads an ISO 8601 time with its zone, as milliseconds since 1970. */
export function parseTime(text: string): number | undefined {
  const day = timePattern.exec(text)?.[1];
  if (day === undefined) return undefined;
  // `Date` rolls 30 February over into March.
  const dayExists = new Date(text.slice(0, text.indexOf('T'))).getUTCDate() === Number(day);
  const ms = Date.parse(text);
  return dayExists && !Number.isNaN(ms) ? ms : undefined;
}
