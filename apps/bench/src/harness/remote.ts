import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Child } from './child.js';

// biome-ignore lint/suspicious/noExplicitAny: only `any` lets a table of functions keep their own parameters.
type Calls = Record<string, (...args: any[]) => unknown>;

/** A Node process of the benchmark's own, whose functions it calls. Results travel as JSON. */
export class Remote<Offered extends Calls> {
  readonly child: Child;
  #serial = 0;

  /** `entry` names a file of the build that calls `serveCalls`. */
  constructor(entry: string) {
    const file = fileURLToPath(new URL(`${entry}.js`, import.meta.url));
    this.child = new Child([process.execPath, '--expose-gc', file]);
  }

  async call<Name extends keyof Offered>(
    name: Name,
    ...args: Parameters<Offered[Name]>
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    const serial = this.#serial++;
    this.child.send(JSON.stringify([serial, name, args]));
    const { text } = await this.child.line(new RegExp(`^\\[${serial},`));
    return JSON.parse(text)[1];
  }
}

/** A call that throws ends the process, and the caller's error then shows the stack. */
export function serveCalls(calls: Calls): void {
  createInterface({ input: process.stdin }).on('line', async (line) => {
    const [serial, name, args] = JSON.parse(line);
    console.log(JSON.stringify([serial, (await calls[name]!(...args)) ?? null]));
  });
}
