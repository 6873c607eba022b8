import { converge } from './convergence.js';
import { close, crash, faults, setClock } from './faults.js';
import { Rule } from './history.js';
import { sessionsAcrossACut } from './sessions.js';
import { drawKey, insertLarge, operations, take } from './workload.js';

/** The long ones are rarer. */
const SCENE_WEIGHTS = {
  pausedSeeds: 3,
  joinDuringLeave: 6,
  writesBeforeReady: 1,
  setAfterUnheardRemoval: 2,
  slowLinks: 1,
  lastWordsLost: 1,
  sessionsAcrossACut: 3,
};

const UNEVEN_DELAY_MS = 40;
const MAX_SIBLINGS = 16;
/** Over 30 s on the slow link, in one frame. */
const HUGE_VALUE_BYTES = 300_000;
const SLOW_BYTES_PER_SECOND = 8_000;

/**
 * Some promises hold only while little else goes wrong, so a storm cannot judge them. Each scene
 * starts from a calm cluster that agrees, and brings the one kind of trouble that its rule allows.
 */
export const scenes = {
  sessionsAcrossACut,

  /** Every seed pauses, before the newcomer dials or at some point of its catching up. */
  async pausedSeeds(world) {
    const { dice, history, network, delayMs } = world;
    const seeds = world.running;
    operations.insert(world, seeds[0]);
    if (!(await converge(world))) return;
    const { shown } = seeds[0].observer.view();
    const newcomer = world.start(world.addMachine());
    const heldWhenReady = newcomer.member.ready.then(() => newcomer.observer.view().shown);
    await network.run(dice.between(0, 6 * delayMs));
    const durationMs = dice.pick([2000, 7000, 30_000]);
    for (const seed of seeds) faults.pause(world, seed, durationMs);
    const held = await network.settle(heldWhenReady);
    const lacking = [...shown].find((id) => !held.has(id));
    if (lacking) history.fail(Rule.readyIsFull, `${newcomer.name} is ready without ${lacking}`);
  },

  /** An issuer closes, and perhaps others, about when a newcomer is ready. All race for its tokens. */
  async joinDuringLeave(world) {
    const { dice, history, network, delayMs } = world;
    const leaver = dice.pick(world.running);
    const wroteBefore = leaver.wrote.length;
    for (let count = 0; count < 10; count++) operations.issue(world, leaver);
    const ids = leaver.wrote.slice(wroteBefore);
    if (!(await converge(world))) return;
    // With uneven delays a second dial often lags the first, and replaces a link that is in use.
    network.configure({ delayMs: [1, UNEVEN_DELAY_MS] });
    const newcomer = world.start(world.addMachine());
    await network.settle(
      dice.pick([newcomer.loaded, newcomer.member.ready, newcomer.member.ready]),
    );
    const rivals = world.running;
    const [, ...others] = rivals.filter((run) => run !== leaver && run !== newcomer);
    for (const run of [leaver, ...others.filter(() => dice.chance(0.3))]) {
      world.after(dice.between(1, 8 * UNEVEN_DELAY_MS), () => close(world, run));
    }
    const takes = [];
    for (const id of ids) {
      const takers = rivals.filter(
        (run) => run === newcomer || (run.state !== 'ended' && dice.chance(0.2)),
      );
      takes.push(...takers.map((run) => take(world, run, 'tokens', id, 10_000)));
      await network.run(UNEVEN_DELAY_MS / 5);
    }
    await network.settle(Promise.all(takes));
    network.configure({ delayMs: [delayMs / 2, delayMs] });
    const unwon = ids.find((id) => !history.winners.has(id));
    if (unwon) history.fail(Rule.takeExactlyOnce, `nobody won ${unwon}`);
  },

  /** Each of many runs sets one key as it starts, when it cannot yet see what it should replace. */
  async writesBeforeReady(world) {
    const { history, network } = world;
    const [witness] = world.running;
    const machine = world.addMachine();
    machine.disk = undefined;
    const key = 'overwritten-at-start';
    world.start(machine);
    let lastId;
    for (let count = 0; count < MAX_SIBLINGS + 2; count++) {
      const { run } = machine;
      if (count > 0) history.writes.get(lastId).mayBeGone = true;
      operations.overwrite(world, run, key);
      lastId = run.wrote.at(-1);
      await network.settle(run.member.ready);
      close(world, run);
      await network.until(() => machine.run !== run);
    }
    if (!(await converge(world))) return;
    const { length } = witness.idsAt('overwritten', key);
    if (length > MAX_SIBLINGS) history.fail(Rule.fewSiblings, `${key} has ${length}`);
    if (witness.overwritten.get(key) !== lastId) history.fail(Rule.laterShows, `not ${lastId}`);
  },

  /** One misses the removal of a value from the future. A third then sets the key, and flushes. */
  async setAfterUnheardRemoval(world) {
    const { history, network, delayMs } = world;
    if (world.running.length < 3) world.start(world.addMachine());
    if (!(await converge(world))) return;
    const [deaf, remover, writer] = world.running;
    // A flush waits for suspects too, and one that nobody else accuses outlasts its timeout.
    await network.until(() => writer.livePeers().length === world.running.length - 1, 30_000);
    const key = drawKey(world, 'churned');
    setClock(world, deaf.machine, 3_600_000);
    operations.put(world, deaf, key);
    setClock(world, deaf.machine, 0);
    if (!(await converge(world))) return;
    network.cut(remover.machine, deaf.machine, { only: 'links' });
    operations.delete(world, remover, key);
    await network.run(2 * delayMs);
    operations.put(world, writer, key);
    const id = writer.wrote.at(-1);
    await network.settle(writer.member.flush({ peers: 'all', timeout: 10_000 }));
    const stale = world.running.find((run) => run.churned.get(key) !== id);
    if (stale) history.fail(Rule.readConfirmed, `${stale.name} does not read ${id}`);
    network.heal();
  },

  /** A sender crashes with a message unsent. Only the end of its link can tell of that. */
  async lastWordsLost(world) {
    const sender = world.dice.pick(world.running);
    sender.messages.publish();
    await world.network.run(2 * world.delayMs);
    sender.messages.publish();
    crash(world, sender);
    if (!(await converge(world))) return;
    for (const { messages } of world.running) messages.checkHeardAllOf(sender);
  },

  /** One frame takes longer to cross than a silent peer is waited for. */
  async slowLinks(world) {
    const { dice, network } = world;
    const writer = dice.pick(world.running);
    // Random, so that no repair can compress it.
    const value = writer.host.random.bytes(HUGE_VALUE_BYTES);
    network.configure({ linkBytesPerSecond: SLOW_BYTES_PER_SECOND });
    insertLarge(world, writer, value);
    await converge(world);
    network.configure({ linkBytesPerSecond: Infinity });
  },
};

export async function playScene(world) {
  const name = world.dice.weighted(SCENE_WEIGHTS);
  world.history.note('', name);
  await scenes[name](world);
}
