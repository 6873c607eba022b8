import type { Group } from '../wire/frames.js';
import type { Participant, Roster } from './roster.js';

export interface Rival {
  readonly group: Group;
  readonly hasMajority: boolean;
}

/** The strongest of the other groups that these members belong to, and that have not ended. */
export function strongestRival(
  participants: readonly Participant[],
  own: Group | undefined,
  ended: readonly string[],
): Rival | undefined {
  let strongest: Rival | undefined;
  for (const { status } of participants) {
    const { group, hasMajority } = status;
    if (!group || group.id === own?.id || ended.includes(group.id)) continue;
    if (!strongest || beats({ group, hasMajority }, strongest)) strongest = { group, hasMajority };
  }
  return strongest;
}

/** Whether a member must leave its group for that rival. One with a log keeps it, unless the rival has a majority. */
export function mustGiveWay({ group, members }: Roster, rival: Rival, hasLog: boolean): boolean {
  const hasMajority = members.some(({ status }) => status.hasMajority);
  return beats(rival, { group, hasMajority }) && (rival.hasMajority || !hasLog);
}

/**
 * One with a majority wins, and then the older.
 * A recovered group never meets its ancestor here, since that one is listed as ended.
 */
function beats(a: Rival, b: Rival): boolean {
  return a.hasMajority === b.hasMajority ? a.group.id < b.group.id : a.hasMajority;
}
