/** Outlives the runs that use it. A batch takes simulated time, so a crash can catch it in flight. */
export class Disk {
  /** What its member showed when it made the last batch that landed. */
  view = { shown: new Set(), gone: new Set() };
  isFailing = false;
  isLost = false;
  /** One of its runs has offered its entries to a successor, with no clear refusal. */
  mayHaveHandedOver = false;
  #entries = new Map();
  #synced = { view: this.view, entries: new Map() };
  #landBatch;

  constructor(drawDelayMs, fsync) {
    this.drawDelayMs = drawDelayMs;
    this.fsync = fsync;
  }

  /** `takeView` is asked as each batch is made. It gives nothing while the member is loading. */
  open(clock, takeView) {
    const later = () => new Promise((resolve) => clock.after(this.drawDelayMs(), resolve));
    return {
      fsync: this.fsync,
      load: () => later().then(() => [...this.#entries]),
      write: async (batch, { sync }) => {
        const view = takeView() ?? this.view;
        this.#landBatch = () => {
          this.view = view;
          for (const [key, bytes] of batch) {
            if (bytes) this.#entries.set(key, bytes);
            else this.#entries.delete(key);
          }
        };
        await later();
        this.endBatch(!this.isFailing);
        if (this.isFailing) throw Object.assign(new Error('No space.'), { code: 'DISK_FULL' });
        if (sync) this.#synced = { view, entries: new Map(this.#entries) };
      },
      close: later,
    };
  }

  get isWriting() {
    return this.#landBatch !== undefined;
  }

  endBatch(doesLand) {
    if (doesLand) this.#landBatch?.();
    this.#landBatch = undefined;
  }

  /** Gives the disk as of its last sync. With `fsync: false` that is another, since it broke its word. */
  cutPower() {
    const after = this.fsync ? this : new Disk(this.drawDelayMs, false);
    this.isLost = after !== this;
    after.view = this.#synced.view;
    after.#synced = this.#synced;
    after.#entries = new Map(this.#synced.entries);
    return after;
  }
}
