import { type ExpiryOptions, operations } from '@uncorded/api/internal';
import { RemoteKeyedCollection } from './keyed-collection.js';
import type { WriteOptions } from './options.js';

export class RemoteMap<V = unknown> extends RemoteKeyedCollection<V, 'map' | 'set'> {
  protected readonly operations = operations.map;

  set(key: string, value: V, options: ExpiryOptions & WriteOptions = {}): Promise<void> {
    return this.put(key, value, options);
  }
}
