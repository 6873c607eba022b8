import { expect } from 'vitest';
import { ask, Clerks } from './clerks.js';
import { isFull } from './cluster.js';
import { Deployment } from './deployment.js';
import { Visitors } from './visitors.js';

/** Starts that many processes with `voters: 3` and no disks, and waits for their group. */
export async function startWithVoters(size: number, settings = {}) {
  const deployment = new Deployment({ ...settings, options: { voters: 3 } });
  await deployment.startMany(size);
  await untilSeated(deployment);
  return deployment;
}

/** Waits until each process says that three of them, or all, hold the seats, and that calls are served. */
export async function untilSeated({ staying }: Deployment) {
  const look = async () => {
    const views = await Promise.all(staying.map((site) => ask(site, '/quorum')));
    const isOurs = (voter) => views.some(({ id }) => id === voter);
    return views.map(({ state, seats, voters }) => [state, seats, voters.filter(isOurs).length]);
  };
  const seats = Math.min(3, staying.length);
  await expect.poll(look).toEqual(staying.map(() => ['available', seats, seats]));
}

/** Logins and atomic calls, all at once. */
export class Traffic {
  readonly #visitors: Visitors;
  readonly #clerks: Clerks;

  constructor({ sites }: Deployment) {
    this.#visitors = new Visitors(sites, { hasCodes: false });
    this.#clerks = new Clerks(sites);
  }

  /** `work` begins once there is something to lose. */
  during(work: () => Promise<unknown>) {
    const whenServed = async () => {
      await this.served();
      await work();
    };
    return this.#visitors.during(() => this.#clerks.during(whenServed));
  }

  /** Resolves once more calls of each kind have succeeded than can be under way now. */
  async served() {
    const counts = () => [this.#visitors.counts.logout, ...Object.values(this.#clerks.counts)];
    const before = counts();
    const least = () => Math.min(...counts().map((count, kind) => count - before[kind]));
    await expect.poll(least).toBeGreaterThan(10);
  }

  /**
   * All that was acknowledged stands. At full size, no call failed either, but on a process that had
   * had its signal. Beside other tests, one may time out for want of a core.
   */
  async expectNoFaults() {
    const both = [this.#visitors, this.#clerks];
    await Promise.all(both.map((it) => it.checkAll()));
    const { login, logout } = this.#visitors.counts;
    const faults = both.flatMap((it) => Object.entries(it.faults));
    console.log(JSON.stringify({ login, logout, ...this.#clerks.counts, faults }));
    expect(faults.filter(([fault]) => isFull || !fault.includes(' failed with '))).toEqual([]);
  }
}

/** Replaces each process under load, and then the first successor. Each start is followed by a stop at once. */
export async function roll(deployment: Deployment, signal: NodeJS.Signals) {
  const steps = deployment.staying.length + 1;
  const traffic = new Traffic(deployment);
  await traffic.during(async () => {
    for (let step = 0; step < steps; step++) {
      await deployment.start();
      deployment.stopOldest(signal);
    }
    await deployment.ends();
    await traffic.served();
  });
  await untilSeated(deployment);
  await traffic.expectNoFaults();
}
