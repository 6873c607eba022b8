import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@uncorded/log';
import type { Bridge } from '@uncorded/store';
import { stateText } from './format.js';
import { legacyLimits } from './limits.js';

/** The body of a response, sent at its reader's pace. */
export interface Body {
  write(data: string | Uint8Array): void;
  end(): void;
  drained(): Promise<void>;
}

interface Reader {
  readonly response: ServerResponse;
  readonly body: Body;
  readonly names: ReadonlySet<string>;
  /** The sets that its next line must hold. */
  readonly due: Set<string>;
  hasFirstLine: boolean;
  /** Its last line has not left yet. Changes meanwhile only add to `due`. */
  isWriting: boolean;
  isEnding: boolean;
}

/** Streams whole sets to their readers. Each state is serialised once, and all share its bytes. */
export class StateFeed {
  readonly #bridge: Bridge;
  readonly #log: Logger;
  readonly #readers = new Set<Reader>();
  /** The sets that have not changed since they were serialised. */
  readonly #cache = new Map<string, Buffer[]>();
  #unwatch: (() => void) | undefined;
  #isSending = false;
  #sliceStartMs = 0;

  constructor(bridge: Bridge, log: Logger) {
    this.#bridge = bridge;
    this.#log = log;
  }

  get isFull(): boolean {
    return this.#readers.size >= legacyLimits.maxReaders;
  }

  /** When `ending` aborts, a reader that is still there gets what is due, and then the end. */
  add(response: ServerResponse, body: Body, names: ReadonlySet<string>, ending: AbortSignal): void {
    const due = new Set(names);
    const reader = {
      response,
      body,
      names,
      due,
      hasFirstLine: false,
      isWriting: false,
      isEnding: false,
    };
    this.#readers.add(reader);
    this.#unwatch ??= this.#bridge.watch((name, event) => {
      this.#cache.delete(name);
      // Readers expire entries by themselves.
      if (event !== 'expired') this.#changed(name);
    });
    response.once('close', () => this.#remove(reader));
    ending.addEventListener('abort', () => {
      reader.isEnding = true;
      if (response.req.socket.destroyed) this.#remove(reader);
      else this.#wake();
    });
    this.#wake();
  }

  #remove(reader: Reader): void {
    this.#readers.delete(reader);
    if (this.#readers.size > 0) return;
    this.#unwatch?.();
    this.#unwatch = undefined;
    this.#cache.clear();
  }

  #changed(name: string): void {
    for (const reader of this.#readers) {
      if (!reader.names.has(name)) continue;
      reader.due.add(name);
      if (!reader.isWriting) this.#wake();
    }
  }

  #wake(): void {
    if (this.#isSending) return;
    this.#isSending = true;
    setImmediate(async () => {
      try {
        for (let ready = this.#ready(); ready.length > 0; ready = this.#ready())
          await this.#sendLines(ready);
      } catch (err) {
        this.#log.error({ err }, 'cannot stream the sets');
        for (const { response } of this.#readers) response.destroy();
      }
      this.#isSending = false;
    });
  }

  #ready(): Reader[] {
    return [...this.#readers].filter(
      ({ isWriting, isEnding, due }) => !isWriting && (isEnding || due.size > 0),
    );
  }

  async #sendLines(readers: Reader[]): Promise<void> {
    this.#sliceStartMs = performance.now();
    const open = new Set(this.#bridge.names());
    const lines = readers.map((reader) => {
      const names = [...reader.due].filter((name) => open.has(name));
      reader.due.clear();
      return { reader, names, isLast: reader.isEnding };
    });
    const states = new Map<string, Buffer[]>();
    for (const name of new Set(lines.flatMap(({ names }) => names)))
      states.set(name, this.#cache.get(name) ?? (await this.#serialise(name)));
    for (const { reader, names, isLast } of lines) {
      if (!this.#readers.has(reader)) continue;
      const parts = names.map((name) => states.get(name)!);
      if (parts.length > 0 || !reader.hasFirstLine) this.#write(reader, parts);
      if (!isLast) continue;
      reader.body.end();
      this.#remove(reader);
    }
    await this.#pause();
  }

  #write(reader: Reader, states: Buffer[][]): void {
    const { body } = reader;
    reader.hasFirstLine = reader.isWriting = true;
    body.write('{');
    for (const [index, chunks] of states.entries()) {
      if (index > 0) body.write(',');
      for (const chunk of chunks) body.write(chunk);
    }
    body.write('}\r\n');
    void body.drained().then(() => {
      reader.isWriting = false;
      this.#wake();
    });
  }

  async #serialise(name: string): Promise<Buffer[]> {
    const chunks: Buffer[] = [];
    // Cached before it is filled, so that a change during a pause invalidates it.
    if (this.#unwatch) this.#cache.set(name, chunks);
    let text = '';
    for (const piece of stateText(name, this.#bridge.export(name))) {
      text += piece;
      if (performance.now() - this.#sliceStartMs < legacyLimits.sliceMs) continue;
      chunks.push(Buffer.from(text));
      text = '';
      await this.#pause();
      // The last reader has gone, and has emptied `#cache`.
      if (this.#readers.size === 0) return [];
    }
    chunks.push(Buffer.from(text));
    return chunks;
  }

  async #pause(): Promise<void> {
    await sleep((performance.now() - this.#sliceStartMs) * legacyLimits.pauseRatio);
    this.#sliceStartMs = performance.now();
  }
}
