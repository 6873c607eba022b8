import { EventEmitter, setMaxListeners } from 'node:events';
import { hasCode, UncordedError } from '@uncorded/error';
import type { Db } from '@uncorded/member';
import type { JobOperation, Jobs, Queue, Reply } from '@uncorded/queue/internal';
import {
  type BackendFactory,
  type KeysMap,
  type QueueBaseOptions,
  QueueKeys,
  type WorkerOptions,
} from 'bullmq';
import { nameOf } from './conversion.js';
import { errorOf, type Subject } from './refusals.js';

export interface Host {
  readonly db: Db;
  readonly jobs: Jobs;
}

export type Role = Parameters<BackendFactory>[2];

type Without<T, Field extends string> = T extends unknown ? Omit<T, Field> : never;
/** An operation, less what each has. */
export type Write = Without<Extract<JobOperation, { queue: string }>, 'queue' | 'now'>;

/** A whole job must fit a frame, so only its data and its result may be as long as any value. */
export const MAX_NOTE_BYTES = 1024 * 1024;
const MAX_FIELDS = 1000;
const LISTING_PAUSE_MS = 1000;

let clientCount = 0;

/** What stands for BullMQ's connection: a queue's names, its way to the member, and its life. */
export class Connection extends EventEmitter {
  readonly qualifiedName: string;
  readonly keys: KeysMap;
  closing: Promise<void> | undefined;
  protected readonly host: Host;
  protected readonly jobs: Jobs;
  protected readonly options: QueueBaseOptions & Partial<WorkerOptions>;
  /** Ends the waits for jobs and events. */
  protected blocking = newController();
  /** The serial at which it was listed as a client. */
  protected listing: Promise<number | undefined> | undefined;
  readonly #name: string;
  readonly #prefix: string;
  #clientId: string | undefined;
  #writeCount = 0;
  #onIdle: (() => void) | undefined;

  constructor(host: Host, name: string, options: Connection['options'] | undefined, role?: Role) {
    super();
    this.host = host;
    this.jobs = host.jobs;
    this.options = options ?? { connection: {} };
    this.#name = name;
    this.#prefix = this.options.prefix ?? 'bull';
    const keys = new QueueKeys(this.#prefix);
    this.qualifiedName = nameOf("The queue's name", keys.getQueueQualifiedName(name));
    this.keys = keys.getKeys(name);
    const { name: workerName } = this.options;
    if (role?.withBlockingConnection)
      void this.setName(
        this.clientName(workerName ? `:w:${nameOf("The worker's name", workerName)}` : ''),
      );
  }

  toKey(type: string): string {
    return `${this.qualifiedName}:${type}`;
  }

  /** A prefix and an id may both hold colons, and a queue's name holds none. */
  parseNodeKey(key: string): { prefix: string; queueName: string; id: string } {
    const queues = this.jobs.context.copy()?.byName;
    const parts = key.split(':');
    const known = parts.findIndex((_, at) => queues?.has(parts.slice(0, at + 1).join(':')));
    const at = known > 0 ? known : Math.max(1, parts.length - 2);
    return {
      prefix: parts.slice(0, at).join(':'),
      queueName: parts[at] ?? '',
      id: parts.slice(at + 1).join(':'),
    };
  }

  clientName(suffix = ''): string {
    return `${this.#prefix}:${Buffer.from(this.#name).toString('base64')}${suffix}`;
  }

  async setName(name: string): Promise<void> {
    const { db } = this.host;
    this.#clientId ??= `${db.id}/${++clientCount}`;
    const client = { member: db.id, name };
    const list = () =>
      this.write({
        op: 'addQueueClient',
        id: this.#clientId!,
        client,
        members: db.members().map(({ id }) => id),
      });
    // Only a member that is ready knows the others. One that is not listed works all the same.
    const listed = this.jobs.context.copy() && db.stats().ready ? list() : db.ready.then(list);
    this.listing = listed.then(
      ({ serial }) => serial,
      (error) => void this.#listLater(list, error),
    );
  }

  async waitUntilReady(): Promise<void> {
    await this.host.db.ready;
    await this.listing;
  }

  close(force = false): Promise<void> {
    this.closing ??= this.#close(force);
    return this.closing;
  }

  async disconnect(): Promise<void> {
    this.blocking.abort();
  }

  async disconnectBlocking(): Promise<void> {
    this.blocking.abort();
  }

  async reconnectBlocking(): Promise<void> {
    if (this.blocking.signal.aborted && !this.closing) this.blocking = newController();
  }

  /** With `subject`, a refusal throws. */
  protected async write(
    fields: Write,
    subject?: Subject,
    timeoutMs?: number,
    signal?: AbortSignal,
  ): Promise<Reply> {
    const operation = fields as Write & { queue: string; now: number };
    operation.queue = this.qualifiedName;
    operation.now = this.now();
    this.#writeCount++;
    try {
      const reply = await this.jobs.write(operation as JobOperation, timeoutMs, signal);
      if (reply.refusal && subject) throw errorOf(reply.refusal, subject);
      return reply;
    } finally {
      if (--this.#writeCount === 0) this.#onIdle?.();
    }
  }

  protected read<T>(
    look: (queue: Queue | undefined, time: number) => T,
    needsTime?: boolean,
  ): Promise<T> {
    return this.jobs.read(
      ({ byName }, time) => look(byName.get(this.qualifiedName), time),
      needsTime,
    );
  }

  protected now(): number {
    return Math.floor(this.jobs.context.clock.now());
  }

  protected get maxBytes(): number {
    return Math.min(this.jobs.context.maxBytes(), Number.MAX_SAFE_INTEGER);
  }

  protected checkSize(what: string, text: string, mostBytes = Infinity): string {
    const { maxValueBytes } = this.jobs.context;
    const limit = Math.min(maxValueBytes, mostBytes);
    if (text.length * 3 <= limit || Buffer.byteLength(text) <= limit) return text;
    const advice = maxValueBytes < mostBytes ? ', or raise limits.maxValueBytes' : '';
    const message = `${what} is over the limit of ${limit} bytes. Store it elsewhere and pass its key${advice}.`;
    throw new UncordedError('VALUE_TOO_LARGE', message);
  }

  protected fields(values: Record<string, unknown>): [string, string][] {
    const fields = Object.entries(values).map(([name, value]): [string, string] => [
      name,
      `${value}`,
    ]);
    if (fields.length > MAX_FIELDS)
      throw new UncordedError('VALUE_TOO_LARGE', `There are over ${MAX_FIELDS} fields.`);
    this.checkSize('The text of the fields', fields.join());
    return fields;
  }

  /** It began while there was no majority. */
  async #listLater(list: () => Promise<Reply>, failure: unknown): Promise<void> {
    const isWanted = () => !this.closing && !this.jobs.isClosed;
    if (!hasCode(failure, 'NO_QUORUM', 'OUTCOME_UNKNOWN')) return;
    while (isWanted()) {
      await this.jobs.until(() => undefined, { timeoutMs: LISTING_PAUSE_MS, keepAlive: false });
      if (isWanted() && this.host.db.quorum().state === 'available')
        return list().then(
          () => {},
          (error) => void this.#listLater(list, error),
        );
    }
  }

  async #close(force: boolean): Promise<void> {
    this.blocking.abort();
    const id = this.#clientId;
    const unlisted =
      id && this.listing!.then(() => this.write({ op: 'removeQueueClient', id })).catch(() => {});
    // Each write ends by its own timeout.
    if (!force && this.host.db.quorum().state === 'available') await unlisted;
    if (!force && this.#writeCount > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    this.emit('close');
  }
}

export function newController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
