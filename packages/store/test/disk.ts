/** Outlives the stores that use it. Its storage takes simulated time, so a crash can interrupt it. */
export class Disk {
  entries = new Map();
  batches = [];
  delayMs = 2;
  /** While set, writes fail with it. */
  fault;
  fsync;
  identity;
  /** The disks that it takes over as it loads. */
  leftovers = [];
  #synced = new Map();

  open(clock) {
    const later = () => new Promise((resolve) => clock.after(this.delayMs, resolve));
    const { leftovers } = this;
    return {
      fsync: this.fsync,
      identity: this.identity && (() => this.identity),
      async *leftovers() {
        for (const disk of leftovers) yield disk.open(clock);
      },
      load: async () => {
        await later();
        return [...this.entries];
      },
      write: async (batch, { sync }) => {
        await later();
        if (this.fault) throw this.fault;
        this.batches.push({ sync, keys: [...batch.keys()] });
        for (const [key, bytes] of batch) {
          if (bytes) this.entries.set(key, bytes);
          else this.entries.delete(key);
        }
        if (sync) this.#synced = new Map(this.entries);
      },
      close: later,
    };
  }

  cutPower() {
    this.entries = new Map(this.#synced);
  }

  /** Without an `identity` of its own it is a clone, which cannot be told from this one. */
  copy(identity = this.identity) {
    return Object.assign(new Disk(), { entries: new Map(this.entries), identity });
  }

  get bytes() {
    return [...this.entries.values()].reduce((sum, bytes) => sum + bytes.length, 0);
  }
}
