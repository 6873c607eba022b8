import { counted } from '@uncorded/log';

const REDRAW_MS = 100;
const BAR_CELLS = 24;
const CLEAR_LINE = '\r\x1b[K';

type Screen = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

/** One line that redraws itself on a terminal, and is nothing anywhere else. */
export class Progress {
  readonly #screen: Screen | undefined;
  #drawnAt = -Infinity;

  constructor(screen: Screen | undefined) {
    this.#screen = screen?.isTTY && process.env.TERM !== 'dumb' ? screen : undefined;
  }

  /** Without a `share`, from 0 to 1, there is no bar. */
  show(label: string, records: number, share?: number): void {
    if (!this.#screen || performance.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = performance.now();
    const line = `${label} ${share === undefined ? '' : bar(share)}${counted(records, 'record')}`;
    // A line that wraps cannot be redrawn.
    this.#screen.write(CLEAR_LINE + line.slice(0, (this.#screen.columns || 80) - 1));
  }

  clear(): void {
    if (this.#drawnAt > -Infinity) this.#screen?.write(CLEAR_LINE);
  }
}

function bar(share: number): string {
  const done = Math.min(share || 0, 1);
  const cells = '#'.repeat(Math.round(done * BAR_CELLS)).padEnd(BAR_CELLS, '-');
  return `[${cells}] ${String(Math.floor(done * 100)).padStart(3)}% `;
}
