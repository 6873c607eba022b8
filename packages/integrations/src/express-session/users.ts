import { rules } from '@uncorded/store';
import type { Session } from './stored-session.js';

export type UserId = string | number;
export type UserOf = (session: Session) => UserId | null | undefined;

const ID_FIELDS = ['userId', 'user_id', 'userID', 'userid', 'uid'];
const FIELDS_OF_A_USER = ['id', '_id', ...ID_FIELDS];
/** Matches `accountId`, `current_user` and `username`, and not `userAgent` or `loginAttempts`. */
const USER_LIKE =
  /(user|account|member|customer|admin|login|principal|identity|profile|^sub)[-_]?(id|uuid|name|email)?$/i;

const isUserId = (id: unknown): id is UserId => typeof id === 'string' || typeof id === 'number';
const isObject = (value: unknown): value is Session => typeof value === 'object' && value !== null;

/** As text, so that an id from a URL finds a user who was stored by number. */
export function checkUserId(id: unknown): string {
  if (isUserId(id)) return String(id);
  throw rules.invalidOption("A user's id", 'a string or a number');
}

/** Gives every id by which a session's user is known. */
export function userFinder(userOf: UserOf | undefined): (data: Session) => string[] {
  if (userOf === undefined) return usualUserIds;
  if (typeof userOf !== 'function') throw rules.invalidOption('user', 'a function');
  rules.checkSynchronous('user', userOf);
  return (data) => {
    const id = rules.synchronous('user', userOf(data));
    return id == null ? [] : [checkUserId(id)];
  };
}

/** Where most applications, and Passport, keep the user. */
function usualUserIds(data: Session): string[] {
  const idsOf = (user: unknown) => (isObject(user) ? FIELDS_OF_A_USER.map((it) => user[it]) : user);
  const [own, ...others] = ID_FIELDS.map((field) => data[field]);
  // Only the first is stored with the session, for members that do not work out the rest.
  return [own, idsOf(data.user), idsOf(data.passport?.user), others]
    .flat()
    .filter(isUserId)
    .map(String);
}

/** The path of a field that seems to name a user, at the top or one level down. */
export function userLikeField(data: Session, depth = 1): string | undefined {
  for (const [name, value] of Object.entries(data)) {
    if (USER_LIKE.test(name) && (isUserId(value) || isObject(value))) return name;
    const inner = depth > 0 && isObject(value) && userLikeField(value, depth - 1);
    if (inner) return `${name}.${inner}`;
  }
  return undefined;
}
