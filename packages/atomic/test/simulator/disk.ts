import { decodeValue } from '@uncorded/store';

/** One storage of a machine. What was written since the last sync outlives a crash, but not a power cut. */
export class Disk {
  isFailing = false;
  hasFailed = false;
  #syncedHeaders = new Set();
  #synced = new Map();
  #unsynced = [];
  #inFlight;
  #dice;
  #slowestMs;

  constructor(dice, slowestMs) {
    this.#dice = dice;
    this.#slowestMs = slowestMs;
  }

  open(clock) {
    const later = () =>
      new Promise((resolve) => clock.after(this.#dice.between(1, this.#slowestMs), resolve));
    return {
      load: async () => {
        await later();
        const entries = applied(new Map(this.#synced), this.#unsynced);
        // LevelDB syncs what it finds as it opens.
        this.#noteHeader(entries);
        return [...entries];
      },
      write: async (batch, { sync }) => {
        this.#inFlight = new Map(batch);
        await later();
        this.#endBatch(!this.isFailing);
        if (this.isFailing) throw Object.assign(new Error('No space.'), { code: 'DISK_FULL' });
        if (sync) this.#sync();
      },
      close: later,
    };
  }

  /** What would be there after a power cut. */
  readSynced(key) {
    const bytes = this.#synced.get(key);
    return bytes && decodeValue(bytes);
  }

  hasSynced(key) {
    return this.#synced.has(key);
  }

  hasEverSyncedGroup(id) {
    return [...this.#syncedHeaders].some((bytes) => decodeValue(bytes).group?.id === id);
  }

  crash() {
    this.#endBatch(this.#dice.chance(0.5));
  }

  /** Returns how many batches were lost. They are always the latest. */
  cutPower() {
    const kept = this.#dice.chance(0.5) ? 0 : this.#dice.between(0, this.#unsynced.length);
    return this.#unsynced.splice(kept).length;
  }

  #sync() {
    applied(this.#synced, this.#unsynced.splice(0));
    this.#noteHeader(this.#synced);
  }

  #noteHeader(entries) {
    if (entries.has('header')) this.#syncedHeaders.add(entries.get('header'));
  }

  #endBatch(doesLand) {
    if (doesLand && this.#inFlight) this.#unsynced.push(this.#inFlight);
    this.#inFlight = undefined;
  }
}

function applied(entries, batches) {
  for (const [key, bytes] of batches.flatMap((batch) => [...batch])) {
    if (bytes) entries.set(key, bytes);
    else entries.delete(key);
  }
  return entries;
}
