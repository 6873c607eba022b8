import { type ExpiryOptions, operations } from '@uncorded/api/internal';
import { hasCode } from './errors.js';
import { RemoteKeyedCollection } from './keyed-collection.js';
import type { CallOptions, WriteOptions } from './options.js';
import { requestOf, send } from './requests.js';

/** A map in which a delete is final, and a lifetime can be renewed. */
export class RemoteSessionMap<V = unknown> extends RemoteKeyedCollection<V, 'session-map'> {
  protected readonly operations = operations.sessionMap;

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
    const request = requestOf(this.operations.touch, { name: this.name, key }, options);
    return (await this.failover.find(request)) !== undefined;
  }

  async isDeleted(key: string, options: CallOptions = {}): Promise<boolean> {
    try {
      await send(this.failover, this.operations.get, { name: this.name, key }, options);
    } catch (error) {
      if (hasCode(error, 'KEY_DELETED')) return true;
      if (!hasCode(error, 'NOT_FOUND')) throw error;
    }
    return false;
  }
}
