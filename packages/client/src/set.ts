import { type ExpiryOptions, operations } from '@uncorded/api/internal';
import type { Answer } from './attempt.js';
import { RemoteCollection } from './collection.js';
import type { CallOptions, WaitOptions, WriteOptions } from './options.js';
import { requestOf } from './requests.js';
import { decodeValue } from './values.js';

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
    return this.failover.json(
      requestOf(operations.set.add, { name: this.name, body: doc }, options),
    );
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
    return entryIn(
      await this.failover.find(
        requestOf(operations.set.take, { name: this.name, key: id }, options),
      ),
    );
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
