import { versionAt } from '../state/state.js';
import type { Group } from '../wire/frames.js';
import type { Caller } from './caller.js';

const TIMEOUT_MS = 60_000;
/** For the versions that the losing group gave, and this member never saw. */
const MARGIN = 1_000_000;

/** Has a member's new group give higher versions than its old one, whose last it knew as `version`. */
export function raiseVersions(
  caller: Caller,
  group: Group,
  version: number,
  wallTime: number,
): void {
  const highest = Math.max(version, caller.highestVersion);
  const raise = { op: 'raise', above: Math.max(highest, versionAt(wallTime)) + MARGIN };
  // A hold under a lower version than the old group gave would be fenced off, so it must end.
  const beganAbove = versionAt(group.foundedAt) > highest;
  const ending = { ...raise, endsBelow: beganAbove ? undefined : highest + MARGIN };
  caller.call(ending, TIMEOUT_MS, undefined, raise).catch(() => {});
}
