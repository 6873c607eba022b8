import { expect } from 'vitest';
import { Voters } from './voters.js';

/** Processes that add jobs and run them, and all that they were told. */
export class Workshop extends Voters {
  protected readonly program = 'test/soak/job-member.mjs';
  readonly #jobsPerRound: number;
  /** The id of each acknowledged job, by its data. */
  readonly #added = new Map();
  /** The result of each acknowledged completion, by the job's id. */
  readonly #completed = new Map();
  readonly #completedTwice = [];
  /** The member that last began each job, until one completes it. */
  readonly #running = new Map();

  constructor(jobsPerRound: number) {
    super();
    this.#jobsPerRound = jobsPerRound;
  }

  override readyFor(round: number) {
    return this.until(this.members, () => this.#added.size >= (round + 1) * this.#jobsPerRound);
  }

  /** Its locks have run out, and it holds no job any more. */
  override async outlasted(frozen) {
    const ids = () => [...this.#running].flatMap(([id, member]) => (member === frozen ? id : []));
    const isActive = async () =>
      (await this.#ask(this.members[0], ['states', ids()])).includes('active');
    await expect.poll(isActive, { timeout: 60_000 }).toBe(false);
  }

  /** Lets the workers end every job, and compares what is stored with what was acknowledged. */
  async verdict() {
    const [first] = this.members;
    await Promise.all(this.members.map((member) => this.#ask(member, ['stopAdding'])));
    const unfinished = async () =>
      Object.entries(await this.#ask(first, ['counts'])).filter(
        ([state, count]) => count && state !== 'completed',
      );
    // On a busy machine the workers fall behind, by more the longer the run.
    await expect.poll(unfinished, { timeout: 60_000 + this.#added.size }).toEqual([]);

    const stored = await this.#ask(first, ['readAll']);
    const byData = new Map<string, (typeof stored)[0]>(stored.map((job) => [job.data, job]));
    const results = new Map(stored.map(({ id, returnvalue }) => [id, returnvalue]));
    const stalled = stored.filter(({ stalls }) => stalls > 0).length;
    console.log({
      acknowledged: this.#added.size,
      stored: stored.length,
      stalled,
      failures: this.failures,
    });
    return {
      stalled,
      faults: {
        lost: [...this.#added].filter(([data, id]) => byData.get(data)?.id !== id),
        addedTwice: stored.filter((job) => byData.get(job.data) !== job),
        completedTwice: [
          ...this.#completedTwice,
          ...stored.filter(({ extraEnds }) => extraEnds !== 0),
        ],
        otherResult: [...this.#completed].filter(([id, mark]) => results.get(id) !== mark),
      },
    };
  }

  protected told(member, { reply, added = [], started, completed, mark }) {
    if (reply) member.reply = reply;
    for (const [data, id] of added) this.#added.set(data, id);
    if (started) this.#running.set(started, member);
    if (!completed) return;
    if (this.#completed.has(completed)) this.#completedTwice.push(completed);
    this.#completed.set(completed, mark);
    this.#running.delete(completed);
  }

  async #ask(member, question) {
    member.reply = undefined;
    member.child.send(question);
    await this.until([member], () => member.reply);
    return member.reply;
  }
}
