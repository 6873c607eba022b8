import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import type { Db } from '@uncorded/node';

const hashOf = promisify<string, Uint8Array, number, Buffer>(scrypt);

/** Stands in for your database of users. The first login under a name chooses its password. */
export function createAccounts(db: Db) {
  const accounts = db.createAtomicMap<{ salt: Uint8Array; hash: Uint8Array }>('accounts');

  return async function isPasswordOf(user: string, password: string): Promise<boolean> {
    const salt = (await accounts.get(user))?.value.salt ?? randomBytes(16);
    const hash = await hashOf(password, salt, 32);
    // If two people pick one name at once, only one of them gets it.
    const { value: account } = await accounts.setIfAbsent(user, { salt, hash });
    return timingSafeEqual(account.hash, hash);
  };
}
