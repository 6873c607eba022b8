import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { constants } from 'node:os';
import { createInterface } from 'node:readline';
import { type Command, env } from './program.js';

export interface Line {
  text: string;
  /** When it reached this process, by `performance.now()`: one clock for every child. */
  atMs: number;
}

const WAIT_LIMIT_MS = 60_000;
const LINES_IN_AN_ERROR = 10;

const running = new Set<Child>();

/** A process that a benchmark started, and what it has printed on either stream. */
export class Child {
  readonly lines: Line[] = [];
  readonly #command: Command;
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #changes = new EventEmitter();
  readonly #closed: Promise<void>;

  constructor(command: Command) {
    const [file, ...args] = command;
    this.#command = command;
    this.#process = spawn(file, args, { env });
    running.add(this);
    for (const input of [this.#process.stdout, this.#process.stderr]) {
      createInterface({ input }).on('line', (text) => this.#record(text));
    }
    this.#process.on('error', (error) => this.#record(error.message));
    this.#process.stdin.on('error', (error) => this.#record(error.message));
    this.#closed = new Promise((resolve) => {
      this.#process.on('close', () => {
        running.delete(this);
        this.#changes.emit('change');
        resolve();
      });
    });
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  send(text: string): void {
    this.#process.stdin.write(`${text}\n`);
  }

  signal(signal: NodeJS.Signals): void {
    this.#process.kill(signal);
  }

  /** Resolves with what `find` first makes of the lines. `goal` completes "Waited for". */
  until<Found>(goal: string, find: (lines: Line[]) => Found | undefined): Promise<Found> {
    return new Promise((resolve, reject) => {
      const stop = () => {
        clearTimeout(timer);
        this.#changes.off('change', check);
      };
      const fail = (reason: string) => {
        stop();
        const tail = this.lines.slice(-LINES_IN_AN_ERROR).map(({ text }) => `\n  ${text}`);
        const command = this.#command.join(' ');
        reject(new Error(`Waited for ${goal}, but ${reason}: ${command}${tail.join('')}`));
      };
      const check = () => {
        const found = find(this.lines);
        if (found !== undefined) {
          stop();
          resolve(found);
        } else if (!running.has(this)) fail('the process ended');
      };
      const timer = setTimeout(fail, WAIT_LIMIT_MS, `${WAIT_LIMIT_MS} ms passed`);
      this.#changes.on('change', check);
      check();
    });
  }

  /** The first line that matches, which may have been printed already. */
  line(pattern: RegExp): Promise<Line> {
    return this.until(`${pattern}`, (lines) => lines.find(({ text }) => pattern.test(text)));
  }

  /** By SIGKILL, the one signal that also ends a stopped process. */
  end(): Promise<void> {
    this.signal('SIGKILL');
    return this.#closed;
  }

  #record(text: string): void {
    this.lines.push({ text, atMs: performance.now() });
    this.#changes.emit('change');
  }
}

export async function endChildren(): Promise<void> {
  await Promise.all([...running].map((child) => child.end()));
}

export function endChildrenOnExit(): void {
  process.on('exit', () => void endChildren());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}
