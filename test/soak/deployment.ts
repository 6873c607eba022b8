import { randomInt } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { expect, onTestFailed } from 'vitest';
import { startNode } from '../support/processes.js';
import { read } from '../support/workspace.js';

const [, example] = /^```\w+\n([\s\S]*?)^```/m.exec(read('README.md'));
/** As `lastLines`: it serves for half a second after SIGTERM, and exits without `close`. */
export const OWN_LISTENER = "process.on('SIGTERM', () => setTimeout(() => process.exit(), 500));";

const HOST = "host: '127.0.0.1'";

/** macOS answers only on the aliases that CONTRIBUTING.md has you make. */
const ownHost = () =>
  process.platform === 'darwin'
    ? '127.0.0.16'
    : `127.${randomInt(1, 255)}.${randomInt(256)}.${randomInt(1, 255)}`;

/**
 * The processes of one application, whose program is the README's first example inside site.mjs.
 * That example fixes its ports, so it gets a loopback address of its own for `host`. Nothing else
 * in it changes, unless the test gives more `options`.
 */
export class Deployment {
  /** Those that have not ended, the oldest first. */
  readonly #processes = [];
  readonly #ends = [];
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #program: string;
  readonly #under: string[];

  /** `under` is a command that runs each process. */
  constructor({ lastLines = '', options = {}, flushesCodes = false, under = [] as string[] }) {
    this.#under = under;
    expect(example).toContain(HOST);
    const own = JSON.stringify({ host: ownHost(), ...options }).slice(1, -1);
    this.#program = [
      "import { app, secret, serve, session } from './test/soak/site.mjs';",
      example.replace(HOST, own),
      `serve(db, { flushesCodes: ${flushesCodes} });`,
      lastLines,
    ].join('\n');
  }

  /** Resolves as soon as it listens. */
  async start() {
    const running = startNode(['--input-type=module', '--eval', this.#program], {
      under: this.#under,
    });
    onTestFailed(() =>
      console.log(`Process ${running.pid}:\n${Object.values(running.output).join('')}`),
    );
    const [, address] = await running.printed(/Listening on (\S+)\n/);
    const site = { ...running, address, isStopping: false };
    this.#processes.push(site);
    site.child.on('exit', () => this.#processes.splice(this.#processes.indexOf(site), 1));
    this.#events.emit('start');
  }

  /** Resolves once all of them listen. */
  startMany = (count: number) => Promise.all(Array.from({ length: count }, () => this.start()));

  /** Those that have had no signal, the oldest first. */
  get staying() {
    return this.#processes.filter(({ isStopping }) => !isStopping);
  }

  /** Resolves once it has ended. */
  stop(site, signal: NodeJS.Signals) {
    site.isStopping = true;
    this.#ends.push(site.kill(signal));
    return this.#ends.at(-1);
  }

  stopOldest = (signal: NodeJS.Signals = 'SIGTERM') => this.stop(this.staying[0], signal);

  /** How each that had the signal ended. */
  ends = () => Promise.all(this.#ends);

  sites = async () => {
    if (this.#processes.length === 0) await once(this.#events, 'start');
    return [...this.#processes];
  };
}
