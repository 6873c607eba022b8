/** Outlives the runs that use it. A batch takes simulated time, so a crash can catch it in flight. */
export class Disk {
  /** What its member showed when it made the last batch that landed. */
  view = { shown: new Set(), gone: new Set() };
  isFailing = false;
  isLost = false;
  #entries = new Map();
  #landBatch;

  constructor(drawDelayMs) {
    this.drawDelayMs = drawDelayMs;
  }

  /** `takeView` is asked as each batch is made. It gives nothing while the member is loading. */
  open(clock, takeView) {
    const later = () => new Promise((resolve) => clock.after(this.drawDelayMs(), resolve));
    return {
      load: () => later().then(() => [...this.#entries]),
      write: async (batch) => {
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
}
