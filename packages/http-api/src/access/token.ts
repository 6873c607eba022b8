import { timingSafeEqual } from 'node:crypto';

const scheme = /^Bearer +/i;

/** Tests an `Authorization` header, in a time that does not depend on how much of it is right. */
export function bearerCheck(token: string): (authorization: string | undefined) => boolean {
  const expected = Buffer.from(token);
  return (authorization = '') => {
    const prefix = scheme.exec(authorization)?.[0];
    if (!prefix) return false;
    // Node reads a header as Latin-1, so this gives back the bytes that were sent.
    const given = Buffer.from(authorization.slice(prefix.length), 'latin1');
    const sameLength = given.length === expected.length;
    return timingSafeEqual(sameLength ? given : expected, expected) && sameLength;
  };
}
