import { expect } from 'vitest';
import { startNode } from '../support/processes.js';

export const VOTERS = 3;
const patiently = { timeout: 90_000 };

/** Processes that hold the seats, and keep calling. A subclass takes in what they report. */
export abstract class Voters {
  members = [];
  answers = 0;
  /** How many calls failed, by code. */
  failures = {};
  /** It begins with voter.mjs. */
  protected abstract readonly program: string;

  /** It joins the members that are running, and begins to call. */
  async start(dataDir) {
    const join = this.members.map(({ view }) => view.address);
    const options = JSON.stringify({ join, dataDir });
    const running = startNode([this.program, options], { ipc: true });
    const member = { ...running, dataDir, view: undefined, answers: 0 };
    member.child.on('message', (message) => this.#heard(member, message));
    await this.until([member], () => member.view);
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
    await this.until(members, () => members.every(isSeated));
    await this.answered(members);
  }

  async answered(members) {
    const wanted = members.map(({ answers }) => answers + 20);
    await this.until(members, () => members.every(({ answers }, at) => answers >= wanted[at]));
  }

  /** A fault waits for this. */
  async readyFor(_round: number) {}

  /** A frozen member wakes after this. */
  async outlasted(_frozen) {}

  protected abstract told(member, answer): void;

  #heard(member, message) {
    const { view, failure } = message;
    if (view) member.view = view;
    else if (failure) this.failures[failure] = (this.failures[failure] ?? 0) + 1;
    else {
      member.answers++;
      this.answers++;
      this.told(member, message);
    }
  }

  async until(members, condition) {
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
