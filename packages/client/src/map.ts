import { types } from 'node:util';
import { RemoteCollection } from './collection.js';
import type { Answer } from './failover.js';
import {
  type CallOptions,
  checkNames,
  confirmation,
  type ExpiryOptions,
  expiryOptionNames,
  expiryQuery,
  type WaitOptions,
  type WriteOptions,
  withQuery,
  writeOptionNames,
} from './options.js';
import { decodeValue, encodeValue } from './values.js';

export interface Sibling<V> {
  value: V;
  ts: number;
}

const bytesType = 'application/octet-stream';

export class RemoteMap<V = unknown> extends RemoteCollection<V, [key: string, value: V]> {
  async set(key: string, value: V, options: ExpiryOptions & WriteOptions = {}): Promise<void> {
    checkNames(options, [...expiryOptionNames, ...writeOptionNames]);
    const { query, waitMs } = confirmation(options);
    const isBytes = types.isUint8Array(value);
    await this.failover.send({
      method: 'PUT',
      path: withQuery(this.keyPath(key), { ...expiryQuery(options), ...query }),
      headers: { 'content-type': isBytes ? bytesType : 'application/json' },
      // A copy, since the caller may reuse its buffer before this is sent.
      body: isBytes ? Buffer.from(value) : encodeValue(value),
      waitMs,
      signal: options.signal,
    });
  }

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

  protected itemOf(listed: unknown): [string, V] {
    const { key, value } = listed as { key: string; value: V };
    return [key, value];
  }

  protected pairOf(item: [string, V]): [string, V] {
    return item;
  }
}

function valueIn<V>(answer: Answer | undefined): V | undefined {
  if (!answer) return undefined;
  if (answer.headers['content-type'] === bytesType) return new Uint8Array(answer.body) as V;
  return decodeValue(answer.body.toString());
}
