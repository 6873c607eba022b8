/** A refresh waits this many times as long as the last read took, to go easy on a busy member. */
const REST_FACTOR = 20;

/** A read that is repeated, of which only the latest is shown. */
export class LiveRead {
  #turn = 0;
  #restsUntil = 0;

  get isDue(): boolean {
    return performance.now() >= this.#restsUntil;
  }

  async run<Result>(
    read: Promise<Result>,
    show: (result: Result) => void,
    fail: (error: unknown) => void,
  ): Promise<void> {
    const turn = ++this.#turn;
    const started = performance.now();
    this.#restsUntil = Infinity;
    const [outcome] = await Promise.allSettled([read]);
    if (turn !== this.#turn) return;
    const ended = performance.now();
    this.#restsUntil = ended + Math.min((ended - started) * REST_FACTOR, 30_000);
    if (outcome.status === 'fulfilled') show(outcome.value);
    else fail(outcome.reason);
  }

  discard(): void {
    this.#turn++;
  }
}
