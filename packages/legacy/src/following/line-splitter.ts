const LINE_FEED = 0x0a;
const EMPTY = Buffer.alloc(0);

export interface LineHandlers {
  /** A line that is not blank, without the space around it. */
  line(text: string): void;
  /** Called as soon as a line passes the limit. The rest of that line is dropped. */
  tooLong(): void;
}

/** Cuts bytes into lines, in time and memory that are linear however the bytes are chunked. */
export class LineSplitter {
  readonly #maxBytes: number;
  readonly #handlers: LineHandlers;
  #held = EMPTY;
  #length = 0;
  #isDropping = false;

  constructor(maxBytes: number, handlers: LineHandlers) {
    this.#maxBytes = maxBytes;
    this.#handlers = handlers;
  }

  push(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end !== -1; end = chunk.indexOf(LINE_FEED, start)) {
      this.#hold(chunk.subarray(start, end));
      start = end + 1;
      const text = this.#held.toString('utf8', 0, this.#length).trim();
      this.#reset(false);
      if (text !== '') this.#handlers.line(text);
    }
    this.#hold(chunk.subarray(start));
  }

  #hold(bytes: Buffer): void {
    if (this.#isDropping) return;
    const length = this.#length + bytes.length;
    if (length > this.#maxBytes) {
      this.#reset(true);
      this.#handlers.tooLong();
      return;
    }
    if (length > this.#held.length) {
      const larger = Buffer.allocUnsafe(Math.min(2 * length, this.#maxBytes));
      this.#held.copy(larger, 0, 0, this.#length);
      this.#held = larger;
    }
    bytes.copy(this.#held, this.#length);
    this.#length = length;
  }

  #reset(isDropping: boolean): void {
    this.#held = EMPTY;
    this.#length = 0;
    this.#isDropping = isDropping;
  }
}
