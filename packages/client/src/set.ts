import { RemoteCollection } from './collection.js';
import type { Answer } from './failover.js';
import {
  type CallOptions,
  checkNames,
  confirmation,
  DEFAULT_WAIT_MS,
  type ExpiryOptions,
  expiryOptionNames,
  expiryQuery,
  type WaitOptions,
  type WriteOptions,
  withQuery,
  writeOptionNames,
} from './options.js';
import { decodeValue, encodeValue } from './values.js';

export interface Entry<Doc = unknown> {
  id: string;
  doc: Doc;
  /** The time of the add, if the entry expires. */
  ts?: number;
}

export interface AddOptions extends ExpiryOptions, WriteOptions {
  id?: string;
}

export interface TakeOptions extends WriteOptions {
  /** With `allow-duplicates`, a take whose issuer does not answer becomes a plain removal. */
  onUnreachable?: 'reject' | 'allow-duplicates';
}

export class RemoteSet<Doc = unknown> extends RemoteCollection<Doc, Entry<Doc>> {
  /** Rejects with `OUTCOME_UNKNOWN`, and is not repeated, if it was sent and not answered. */
  async add(doc: Doc, options: AddOptions = {}): Promise<Entry<Doc>> {
    checkNames(options, ['id', ...expiryOptionNames, ...writeOptionNames]);
    const { query, waitMs } = confirmation(options);
    return this.failover.json({
      method: 'POST',
      path: withQuery(this.path, {
        id: options.id ?? undefined,
        ...expiryQuery(options),
        ...query,
      }),
      headers: { 'content-type': 'application/json' },
      body: encodeValue(doc),
      waitMs,
      signal: options.signal,
    });
  }

  async get(id: string, options: CallOptions = {}): Promise<Entry<Doc> | undefined> {
    return entryIn(await this.read(id, options));
  }

  /** The entry. `undefined` at once if it was removed, else at the timeout. */
  async waitFor(id: string, options: WaitOptions = {}): Promise<Entry<Doc> | undefined> {
    return entryIn(await this.wait(id, options));
  }

  /** The entry that it removed. */
  async remove(id: string, options: WriteOptions = {}): Promise<Entry<Doc> | undefined> {
    return entryIn(await this.erase(id, options));
  }

  /** At most one caller in the cluster gets the entry. Like `add`, it is never repeated blindly. */
  async take(id: string, options: TakeOptions = {}): Promise<Entry<Doc> | undefined> {
    checkNames(options, ['onUnreachable', ...writeOptionNames]);
    const { onUnreachable, timeout = DEFAULT_WAIT_MS, signal } = options;
    const { query, waitMs: confirmMs } = confirmation(options);
    const path = withQuery(`${this.keyPath(id)}/take`, { onUnreachable, ...query });
    // The member waits for the entry, then for its issuer, then for the peers.
    const waitMs = 2 * timeout + confirmMs;
    return entryIn(await this.failover.find({ method: 'POST', path, waitMs, signal }));
  }

  protected itemOf(listed: unknown): Entry<Doc> {
    return listed as Entry<Doc>;
  }

  protected pairOf({ id, doc }: Entry<Doc>): [string, Doc] {
    return [id, doc];
  }
}

function entryIn<Doc>(answer: Answer | undefined): Entry<Doc> | undefined {
  return answer && decodeValue(answer.body.toString());
}
