/** The servers that one request waits for. It ends once all are known, and none is silent. */
export class Poll {
  readonly silent: Set<string>;
  readonly ended: Promise<void>;
  readonly #finished = new Set<string>();
  #areAllKnown = false;
  #end: (error?: Error) => void = () => {};

  constructor(servers: Iterable<string>, timeoutMs: number) {
    this.silent = new Set(servers);
    this.ended = new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.fail(this.#timeout()), timeoutMs);
      this.#end = (error) => {
        clearTimeout(timer);
        if (error) reject(error);
        else resolve();
      };
    });
  }

  expect(uid: string): void {
    if (!this.#finished.has(uid)) this.silent.add(uid);
  }

  /** The server has answered, or is gone. */
  finish(uid: string): void {
    this.#finished.add(uid);
    this.silent.delete(uid);
    if (this.#areAllKnown && this.silent.size === 0) this.#end();
  }

  readonly expectNoMore = (): void => {
    this.#areAllKnown = true;
    if (this.silent.size === 0) this.#end();
  };

  readonly fail = (error: Error): void => this.#end(error);

  /** It begins as that of socket.io's own adapters does. */
  #timeout(): Error {
    const { size } = this.silent;
    const cause =
      size > 0 ? `missing ${size} responses` : 'the other servers are not all known yet';
    return new Error(`timeout reached: ${cause}`);
  }
}
