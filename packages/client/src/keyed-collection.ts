import { BYTES_TYPE, type ExpiryOptions, type operations } from '@uncorded/api/internal';
import type { Answer } from './attempt.js';
import { RemoteCollection } from './collection.js';
import type { CallOptions, WaitOptions, WriteOptions } from './options.js';
import { send } from './requests.js';
import { decodeValue } from './values.js';

export interface Sibling<V> {
  value: V;
  ts: number;
}

/** What maps and session maps have in common. */
export abstract class RemoteKeyedCollection<
  V,
  Kind extends 'map' | 'set' | 'session-map',
> extends RemoteCollection<V, [key: string, value: V], Kind> {
  protected abstract readonly operations: typeof operations.map;

  async get(key: string, options: CallOptions = {}): Promise<V | undefined> {
    return valueIn(await this.read(key, options));
  }

  /** The value, or `undefined` at the timeout. */
  async waitFor(key: string, options: WaitOptions = {}): Promise<V | undefined> {
    return valueIn(await this.wait(key, options));
  }

  /** Each concurrent write, the winner first. */
  async siblings(key: string, options: CallOptions = {}): Promise<Sibling<V>[]> {
    return valueIn(await this.read(key, options, { siblings: true })) ?? [];
  }

  /** Whether the key was there. */
  async delete(key: string, options: WriteOptions = {}): Promise<boolean> {
    return (await this.erase(key, options))?.headers['uncorded-existed'] === 'true';
  }

  /** The keys for whose values the index gives `term`. The member's application must have that index. */
  async keysBy(index: string, term: string | number, options: CallOptions = {}): Promise<string[]> {
    const input = { name: this.name, index, term: term as string };
    return (await send(this.failover, this.operations.keysBy, input, options)).keys;
  }

  /** Deletes those, and says how many. */
  async deleteBy(
    index: string,
    term: string | number,
    options: WriteOptions = {},
  ): Promise<number> {
    const input = { name: this.name, index, term: term as string };
    return (await send(this.failover, this.operations.deleteBy, input, options)).deleted;
  }

  protected async put(key: string, value: V, options: ExpiryOptions & WriteOptions): Promise<void> {
    await send(this.failover, this.operations.set, { name: this.name, key, body: value }, options);
  }

  protected itemOf(listed: unknown): [string, V] {
    const { key, value } = listed as { key: string; value: V };
    return [key, value];
  }

  protected pairOf(item: [string, V]): [string, V] {
    return item;
  }
}

export function valueIn<V>(answer: Answer | undefined): V | undefined {
  if (!answer) return undefined;
  if (answer.headers['content-type'] === BYTES_TYPE) return new Uint8Array(answer.body) as V;
  return decodeValue(answer.body.toString());
}
