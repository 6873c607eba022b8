import { expect } from 'vitest';
import { startNode } from '../support/processes.js';

export const VOTERS = 3;
const patiently = { timeout: 90_000 };

/** Processes that race for atomic keys, and all that they were told. */
export class Contest {
  members = [];
  answers = 0;
  /** How many calls failed, by code. */
  failures = {};
  #told = new Map();
  #contradictions = [];
  #stored;

  /** It joins the members that are running, and begins to race. */
  async start(dataDir) {
    const join = this.members.map(({ view }) => view.address);
    const options = JSON.stringify({ join, dataDir });
    const running = startNode(['test/soak/contender.mjs', options], { ipc: true });
    const member = { ...running, dataDir, view: undefined, answers: 0 };
    member.child.on('message', (message) => this.#heard(member, message));
    await this.#until([member], () => member.view);
    this.members.push(member);
    return member;
  }

  /** It no longer counts among the members, whatever the signal does. */
  signal(member, signal) {
    this.members = this.members.filter((it) => it !== member);
    return member.kill(signal);
  }

  /** Waits until the members hold every seat, agree on a leader, and have each had new answers. */
  async settled() {
    const { members } = this;
    const isOurs = (id) => members.some(({ view }) => view.id === id);
    const isSeated = ({ view }) =>
      view.seats === VOTERS &&
      view.voters.filter(isOurs).length === VOTERS &&
      isOurs(view.leader) &&
      view.leader === members[0].view.leader;
    await this.#until(members, () => members.every(isSeated));
    await this.answered(members);
  }

  async answered(members) {
    const wanted = members.map(({ answers }) => answers + 20);
    await this.#until(members, () => members.every(({ answers }, at) => answers >= wanted[at]));
  }

  /** Every answer about a key must have named the same value, and the group must still hold that. */
  async verdict() {
    const told = [...this.#told];
    this.members[0].child.send('read');
    await this.#until(this.members, () => this.#stored);
    const lost = told.filter(([key, value]) => this.#stored.get(key) !== value);
    console.log({ keys: told.length, answers: this.answers, failures: this.failures });
    expect(this.answers, 'keys were contested').toBeGreaterThan(told.length);
    return { contradictions: this.#contradictions, lost };
  }

  #heard(member, { view, stored, failure, key, offered, won, value }) {
    if (view) member.view = view;
    else if (stored) this.#stored = stored;
    else if (failure) this.failures[failure] = (this.failures[failure] ?? 0) + 1;
    else {
      member.answers++;
      this.answers++;
      // No value is offered twice, so a second winner names another value.
      const first = this.#told.get(key) ?? value;
      this.#told.set(key, first);
      if (value !== first || won !== (value === offered)) {
        this.#contradictions.push({ key, first, offered, won, value });
      }
    }
  }

  async #until(members, condition) {
    const describe = ({ view, output }) =>
      `${JSON.stringify(view)}\n${output.stdout.slice(-3000)}${output.stderr}`;
    const endOf = ({ child }) => child.signalCode ?? child.exitCode ?? [];
    const isOver = () => condition() || members.flatMap(endOf).length > 0;
    await expect
      .poll(() => (isOver() ? 'over' : members.map(describe).join('\n')), patiently)
      .toBe('over');
    const ends = members.flatMap(endOf);
    expect(ends, ends.length > 0 ? members.map(describe).join('\n') : '').toEqual([]);
  }
}
