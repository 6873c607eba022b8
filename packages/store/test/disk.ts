/** Outlives the stores that use it. Its storage takes simulated time, so a crash can interrupt it. */
export class Disk {
  entries = new Map();
  batches = [];
  delayMs = 2;
  /** While set, writes fail with it. */
  fault;

  open(clock) {
    const later = () => new Promise((resolve) => clock.after(this.delayMs, resolve));
    return {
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
      },
      close: later,
    };
  }

  get bytes() {
    return [...this.entries.values()].reduce((sum, bytes) => sum + bytes.length, 0);
  }
}
