import { RemoteCollection } from './collection.js';
import type { Answer } from './failover.js';
import {
  type CallOptions,
  checkNames,
  confirmation,
  type ExpiryOptions,
  expiryOptionNames,
  expiryQuery,
  type Query,
  type WaitOptions,
  type WriteOptions,
  withQuery,
  writeOptionNames,
} from './options.js';
import { bodyOf, bytesType, decodeValue } from './values.js';

export interface Sibling<V> {
  value: V;
  ts: number;
}

/** What maps and session maps have in common. */
export abstract class RemoteKeyedCollection<
  V,
  Kind extends 'map' | 'set' | 'session-map',
> extends RemoteCollection<V, [key: string, value: V], Kind> {
  async get(key: string, options: CallOptions = {}): Promise<V | undefined> {
    return valueIn(await this.read(key, options));
  }

  /** The value, or `undefined` at the timeout. */
  async waitFor(key: string, options: WaitOptions = {}): Promise<V | undefined> {
    return valueIn(await this.wait(key, options));
  }

  /** Each concurrent write, the winner first. */
  async siblings(key: string, options: CallOptions = {}): Promise<Sibling<V>[]> {
    return valueIn(await this.read(key, options, { siblings: 'true' })) ?? [];
  }

  /** Whether the key was there. */
  async delete(key: string, options: WriteOptions = {}): Promise<boolean> {
    return (await this.erase(key, options))?.headers['uncorded-existed'] === 'true';
  }

  /** The keys for whose values the index gives `term`. The member's application must have that index. */
  async keysBy(index: string, term: string | number, options: CallOptions = {}): Promise<string[]> {
    checkNames(options, ['signal']);
    const call = { method: 'GET', path: this.#indexPath(index, term), signal: options.signal };
    return (await this.failover.json<{ keys: string[] }>(call)).keys;
  }

  /** Deletes those, and says how many. */
  async deleteBy(
    index: string,
    term: string | number,
    options: WriteOptions = {},
  ): Promise<number> {
    checkNames(options, writeOptionNames);
    const { query, waitMs } = confirmation(options);
    const path = this.#indexPath(index, term, query);
    const call = { method: 'DELETE', path, waitMs, signal: options.signal };
    return (await this.failover.json<{ deleted: number }>(call)).deleted;
  }

  protected async put(key: string, value: V, options: ExpiryOptions & WriteOptions): Promise<void> {
    await this.failover.send({
      method: 'PUT',
      ...expiringWrite(this.keyPath(key), options),
      ...bodyOf(value),
    });
  }

  #indexPath(index: string, term: string | number, query: Query = {}): string {
    return withQuery(this.path.replace('/v1/', '/v1/indexes/'), { index, term, ...query });
  }

  protected itemOf(listed: unknown): [string, V] {
    const { key, value } = listed as { key: string; value: V };
    return [key, value];
  }

  protected pairOf(item: [string, V]): [string, V] {
    return item;
  }
}

/** The parts of a call that takes an expiry, and is confirmed as a write. */
export function expiringWrite(path: string, options: ExpiryOptions & WriteOptions) {
  checkNames(options, [...expiryOptionNames, ...writeOptionNames]);
  const { query, waitMs } = confirmation(options);
  return {
    path: withQuery(path, { ...expiryQuery(options), ...query }),
    waitMs,
    signal: options.signal,
  };
}

function valueIn<V>(answer: Answer | undefined): V | undefined {
  if (!answer) return undefined;
  if (answer.headers['content-type'] === bytesType) return new Uint8Array(answer.body) as V;
  return decodeValue(answer.body.toString());
}
