import { deploys } from './deploys.js';
import { drawFault, layAmbush, memberFaults, strike } from './faults.js';
import { awaitHealth } from './health.js';
import { scenes } from './scenes.js';

/** Of the calls on members that no fault struck, while a majority is connected. */
const MIN_SUCCESS_SHARE = 0.9;

/**
 * What a seed can play, each with its `weight` among all, and the `settings` that it needs of the world.
 * Unless it says `mayLoseGroup`, the group must come through with no operator. One that `isWild` begins
 * before there is a group, and may destroy every copy of the data.
 */
export const plots = {
  'faults at random': {
    weight: 50,
    isWild: true,
    mayLoseGroup: true,
    settings: (dice) => ({
      voters: dice.pick([1, 2, 3, 3, 3, 3, 3, 3, 3, 5]),
      recoverAfterMs: dice.chance(0.15) ? 1000 : undefined,
    }),
    async play(world) {
      const { dice } = world;
      for (let count = dice.between(2, 7); count > 0; count--) {
        if (dice.chance(0.6)) layAmbush(world);
        if (world.running.length > 0) strike(world, drawVictim(world), drawFault(world));
        await world.pass(dice.pick([10, 100, 300, 700, 1200, 2500]));
      }
    },
  },

  /** A majority is always connected, so the other members are served meanwhile. */
  'one fault at a time': {
    weight: 12,
    async play(world) {
      const { dice, history } = world;
      const spared = [];
      for (let count = 2; count > 0; count--) {
        if (!(await awaitHealth(world))) return;
        const victim = drawVictim(world);
        const before = history.calls.length;
        strike(world, victim, dice.pick(Object.keys(memberFaults)));
        await world.pass(Math.max(500, world.cutUntilMs - history.nowMs));
        // A brief `waitFor` does not sit out an election.
        const isSpared = ({ member, f }) =>
          f !== 'waitFor' && !member.startsWith(victim.machine.name);
        const calls = history.calls.slice(before).filter(isSpared);
        await world.until(() => calls.every(({ end }) => end !== undefined), 6000);
        spared.push(...calls);
      }
      const failed = spared.filter(({ outcome }) => outcome !== 'ok');
      if (failed.length > (1 - MIN_SUCCESS_SHARE) * spared.length)
        history.fail('most calls succeed', `${failed.length} of ${spared.length} did not`);
    },
  },

  ...deploys,
  ...scenes,
};

function drawVictim({ dice, running, leader }) {
  return leader && dice.chance(0.5) ? leader : dice.pick(running);
}
