import { hasCode } from './errors.js';
import { expiringWrite, RemoteKeyedCollection } from './keyed-collection.js';
import { type CallOptions, checkNames, type ExpiryOptions, type WriteOptions } from './options.js';

/** A map in which a delete is final, and a lifetime can be renewed. */
export class RemoteSessionMap<V = unknown> extends RemoteKeyedCollection<V, 'session-map'> {
  /** `false` if the key was deleted. A new key needs an expiry, unless the member has opened the map. */
  async set(key: string, value: V, options: ExpiryOptions & WriteOptions = {}): Promise<boolean> {
    try {
      await this.put(key, value, options);
      return true;
    } catch (error) {
      if (hasCode(error, 'KEY_DELETED')) return false;
      throw error;
    }
  }

  /** Lengthens the life of a key, and resolves with whether it is there. */
  async touch(key: string, options: ExpiryOptions & WriteOptions = {}): Promise<boolean> {
    const call = expiringWrite(`${this.keyPath(key)}/touch`, options);
    return (
      (await this.failover.find({ method: 'POST', isRepeatable: true, ...call })) !== undefined
    );
  }

  async isDeleted(key: string, options: CallOptions = {}): Promise<boolean> {
    checkNames(options, ['signal']);
    try {
      await this.failover.send({ method: 'GET', path: this.keyPath(key), signal: options.signal });
    } catch (error) {
      if (hasCode(error, 'KEY_DELETED')) return true;
      if (!hasCode(error, 'NOT_FOUND')) throw error;
    }
    return false;
  }
}
