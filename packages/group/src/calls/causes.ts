import { votersOf } from '@uncorded/raft/internal';
import type { Cluster, GroupOptions } from '../context.js';
import type { Levels } from '../membership/levels.js';
import type { Membership } from '../membership/membership.js';
import { describeQuorum } from '../quorum.js';

/** Members that start together have met by then, and a first call has not yet timed out. */
const FOUNDING_GRACE_MS = 4000;

/** Says why calls are not served, and what to do: in their errors, and in the log until the founding. */
export class Causes {
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #membership: Membership;
  readonly #levels: Levels;
  #unfounded: { sinceMs: number; logged?: string } | undefined;

  constructor(options: GroupOptions, cluster: Cluster, membership: Membership, levels: Levels) {
    this.#options = options;
    this.#cluster = cluster;
    this.#membership = membership;
    this.#levels = levels;
  }

  /** For a call of that level. */
  find(level: number): string {
    const { roster } = this.#membership;
    if (!roster) return `The atomic tier is not founded: ${this.#whyUnfounded()}`;
    if (this.#membership.isLosing)
      return "This member's group of voters has met another, and is giving way to it. Try again in a few seconds.";
    const { state, voters, leader } = describeQuorum(roster);
    const reach = `this member reaches ${voters.length} of ${votersOf(roster.seats).length} voters`;
    if (state === 'lost')
      return `The atomic tier has no majority: ${reach}. Bring the others back, or mend the network. If they are gone for good, run "uncorded recover --url ${this.#cluster.address}" on this host.`;
    if (state === 'waiting') return `The voters are electing a leader: ${reach}. Try again.`;
    const behind = roster.level < level ? this.#levels.behind(level) : [];
    if (behind.length > 0)
      return `It needs level ${level} of the atomic tier, and waited for ${behind.join(', ')}. Run this release on every member with "voters".`;
    return `The leader${leader ? `, member ${leader},` : ''} did not answer: it is overloaded, or has just lost its voters or its link to this member. Try again, with fewer calls at once or a longer "timeout".`;
  }

  tick(): void {
    const { clock, log } = this.#options;
    if (this.#membership.group || this.#membership.isClosing) {
      this.#unfounded = undefined;
      return;
    }
    this.#unfounded ??= { sinceMs: clock.monotonic() };
    if (clock.monotonic() - this.#unfounded.sinceMs < FOUNDING_GRACE_MS) return;
    const why = this.#whyTooFew();
    if (!why || why === this.#unfounded.logged) return;
    this.#unfounded.logged = why;
    log.warn({}, `the atomic tier is not founded, and refuses calls: ${why}`);
  }

  #whyUnfounded(): string {
    const tooFew = this.#whyTooFew();
    if (tooFew) return tooFew;
    if (!this.#cluster.hasHeardFromSeeds())
      return 'a seed or the discovery has not answered, and may know of a group. Check "join" and "discovery".';
    return 'enough members have started, but not all are ready and linked to each other. See health().';
  }

  #whyTooFew(): string | undefined {
    const { voters } = this.#options;
    const staying = this.#membership.participants().filter(({ status }) => !status.isClosing);
    const started = staying.filter(({ status }) => status.voters === voters).length;
    if (started >= voters) return undefined;
    const count = `${started} of ${voters} members ${started === 1 ? 'has' : 'have'} started`;
    if (started < staying.length)
      return `${count} with "voters: ${voters}", and ${staying.length - started} with another number. Give all the same.`;
    return `${count}. Start ${voters - started} more with "voters: ${voters}", and check that they join this one. For a single process, set "voters: 1".`;
  }
}
