import { randomUUID } from 'node:crypto';
import { exchange } from './cluster.js';
import { pick, pull, type Site } from './visitors.js';

const LANES = 4;

/** Calls an atomic route of site.mjs. It rejects with the code of the error as its message. */
export async function ask(site: Site, path: string) {
  const { status, text } = await exchange(site.address, 'POST', path).catch((error) => ({
    text: error.code,
  }));
  if (status !== 200) throw new Error(text);
  return JSON.parse(text);
}

/** They write, take and count atomic keys through any site, and remember what was acknowledged. */
export class Clerks {
  /** What went wrong, by kind: how often, and the first case. */
  readonly faults = {};
  readonly counts = { set: 0, take: 0, increment: 0 };
  /** A key whose last call got no answer is in neither list. */
  readonly #written = [];
  readonly #taken = [];
  readonly #counter = randomUUID();
  readonly #countsGiven = new Set<number>();
  #incrementsSent = 0;
  readonly #sites: () => Promise<Site[]>;

  constructor(sites: () => Promise<Site[]>) {
    this.#sites = sites;
  }

  /** Works until `work` has ended. Half of the keys are left for later. */
  async during(work: () => Promise<void>) {
    let isOver = false;
    const lane = async () => {
      for (let round = 0; !isOver; round++) {
        await this.#write();
        await (round % 2 ? this.#take() : this.#increment());
      }
    };
    const lanes = Promise.all(Array.from({ length: LANES }, lane));
    await work().finally(() => (isOver = true));
    await lanes;
  }

  async checkAll() {
    const site = pick(await this.#sites());
    const stored = await ask(site, '/keys');
    for (const { key, value, origin } of this.#written)
      if (stored[key] !== value) this.#report('a key was lost', origin);
    for (const { key, origin } of this.#taken)
      if (key in stored) this.#report('a take was undone', origin);
    const count = (await ask(site, `/counters/${this.#counter}/increment`)) - 1;
    for (const given of this.#countsGiven)
      if (given > count) this.#report('an increment was lost', `${given}, of ${count}`);
    if (count > this.#incrementsSent) this.#report('an increment was applied twice', count);
  }

  async #write() {
    const [key, value] = [randomUUID(), randomUUID()];
    const answer = await this.#ask('set', `/keys/${key}/set/${value}`);
    if (answer) this.#written.push({ key, value, origin: answer.origin });
  }

  async #take() {
    const written = pull(this.#written);
    const answer = written && (await this.#ask('take', `/keys/${written.key}/take`));
    if (!answer) return;
    if (answer.result === written.value) this.#taken.push({ ...written, origin: answer.origin });
    else this.#report('a key was lost', written.origin);
  }

  async #increment() {
    this.#incrementsSent++;
    const answer = await this.#ask('increment', `/counters/${this.#counter}/increment`);
    if (!answer) return;
    if (this.#countsGiven.has(answer.result)) this.#report('a count came twice', answer.origin);
    this.#countsGiven.add(answer.result);
  }

  /** Gives a successful answer, or else nothing. Only a site that is stopping may fail. */
  async #ask(kind, path) {
    const site = pick(await this.#sites());
    const origin = () => `${path} on process ${site.pid} at ${new Date().toISOString()}`;
    try {
      const result = await ask(site, path);
      this.counts[kind]++;
      return { result, origin: origin() };
    } catch (error) {
      if (!site.isStopping) this.#report(`${kind} failed with ${error.message}`, origin());
      return undefined;
    }
  }

  #report(fault, first) {
    this.faults[fault] ??= { count: 0, first };
    this.faults[fault].count++;
  }
}
