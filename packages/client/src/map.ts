import { RemoteKeyedCollection } from './keyed-collection.js';
import type { ExpiryOptions, WriteOptions } from './options.js';

export class RemoteMap<V = unknown> extends RemoteKeyedCollection<V, 'map' | 'set'> {
  set(key: string, value: V, options: ExpiryOptions & WriteOptions = {}): Promise<void> {
    return this.put(key, value, options);
  }
}
