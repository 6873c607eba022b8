import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Member, Place, Side } from './sides.js';

export const CLUSTER_SIZE = 5;

/** Five processes of one side, and what can be done to them. It is the same code for both sides. */
export class Cluster {
  readonly #side: Side;
  readonly #members: Member[];

  /** All five run, and all but the last have joined. */
  static async start(side: Side, place: Place = (command) => command): Promise<Cluster> {
    const members: Member[] = [];
    while (members.length < CLUSTER_SIZE) {
      members.push(await side.start(`m${members.length}`, place));
    }
    const cluster = new Cluster(side, members);
    const founders = members.slice(0, -1);
    for (const member of founders.slice(1)) await member.join(founders[0]!);
    await cluster.#allKnowAll(founders);
    return cluster;
  }

  private constructor(side: Side, members: Member[]) {
    this.#side = side;
    this.#members = members;
  }

  /** Milliseconds from when the last member begins to join, until all know it and it knows all. */
  async timeJoin(): Promise<number> {
    const newcomer = this.#members.at(-1)!;
    const [began, knownAtMs] = await Promise.all([
      newcomer.child.line(this.#side.joining),
      this.#allKnowAll(this.#members),
      newcomer.join(this.#members[0]!),
    ]);
    return knownAtMs - began.atMs;
  }

  /** Pauses a member. Tells whether, by `watchMs` after it woke, any other had declared it dead. */
  async isPauseFatal(pauseMs: number, watchMs: number): Promise<boolean> {
    const { victim, others } = this.#pickVictim();
    victim.child.signal('SIGSTOP');
    await sleep(pauseMs);
    victim.child.signal('SIGCONT');
    await sleep(watchMs);
    const dead = this.#side.dead(victim);
    return others.some(({ child }) => child.lines.some(({ text }) => dead.test(text)));
  }

  /** Milliseconds from a signal to one member, until the last of the others reports it dead. */
  async timeDeath(signal: 'SIGKILL' | 'SIGSTOP'): Promise<number> {
    await this.#allKnowAll(this.#members);
    const { victim, others } = this.#pickVictim();
    const dead = this.#side.dead(victim);
    const startMs = performance.now();
    victim.child.signal(signal);
    const reports = await Promise.all(
      others.map(({ child }) =>
        child.until(`${victim.name} to be dead`, (lines) =>
          lines.find(({ text, atMs }) => atMs >= startMs && dead.test(text)),
        ),
      ),
    );
    return Math.max(...reports.map(({ atMs }) => atMs)) - startMs;
  }

  async end(): Promise<void> {
    await Promise.all(this.#members.map(({ child }) => child.end()));
  }

  #pickVictim(): { victim: Member; others: Member[] } {
    const victim = this.#members[randomInt(CLUSTER_SIZE)]!;
    return { victim, others: this.#members.filter((member) => member !== victim) };
  }

  /** Resolves with the time at which the last of them learnt that another is alive. */
  async #allKnowAll(members: Member[]): Promise<number> {
    const times = members.flatMap((observer) =>
      members.filter((other) => other !== observer).map((other) => this.#knows(observer, other)),
    );
    return Math.max(...(await Promise.all(times)));
  }

  #knows(observer: Member, other: Member): Promise<number> {
    const alive = this.#side.alive(other);
    const dead = this.#side.dead(other);
    return observer.child.until(`${other.name} to be alive`, (lines) => {
      const sinceDeath = lines.slice(lines.findLastIndex(({ text }) => dead.test(text)) + 1);
      return sinceDeath.find(({ text }) => alive.test(text))?.atMs;
    });
  }
}
