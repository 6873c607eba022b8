import { isQuorum } from '@uncorded/raft/internal';
import { mapKind } from '../../src/maps/kind.js';
import { decoded } from '../../src/maps/values.js';
import { Copies } from './copies.js';
import { EMPTY } from './model.js';
import { KEYS, MAP } from './names.js';
import { isMajority, RaftRules } from './raft-rules.js';

/** What a member has applied for this long, its peers have heard of. */
const NEWS_MS = 300;

/**
 * Each group that was founded or recovered, and the rules that hold inside and between them. Promises
 * to callers hold within one group, so a group may begin only where the manual says that one can.
 */
export class Groups {
  all = [];
  #world;
  #history;
  #introduced = new WeakSet();
  /** By the id of every voter that there has been. */
  #machines = new Map();

  constructor(world) {
    this.#world = world;
    this.#history = world.history;
  }

  introduce(membership) {
    if (this.#introduced.has(membership)) return;
    this.#introduced.add(membership);
    const [{ id }] = membership.participants();
    // A member that crashes in the instant of its start still takes its first steps.
    const run = this.#world.running.find(({ member }) => member.id === id);
    if (run) run.membership = membership;
  }

  /** Between events, so a call that is answered just as its member moves counts for the old group. */
  look() {
    for (const run of this.#world.running) {
      const id = run.membership?.group?.id;
      const voterId = run.membership?.voterId;
      if (voterId !== run.voterId) {
        this.#world.struckVoters.add(run.voterId);
        this.#machines.set(voterId, run.machine);
        run.voterId = voterId;
      }
      if (id === run.group?.id) continue;
      const left = run.group;
      run.group = this.byId(id);
      run.joinedMs = this.#history.nowMs;
      run.note('belongs to', run.group?.name ?? 'none');
      if (left && !run.membership.ended.includes(left.id)) this.#history.count('lost to a rival');
      if (left && !run.group) left.isEnded = true;
      if (run.group) for (const call of run.pending) call.groups.push(run.group.name);
    }
  }

  /** `state` is what a recovery goes on from. */
  founding(membership, state, found) {
    const run = this.runWith(membership);
    const group = {
      name: `group ${this.all.length + 1}`,
      foundedMs: this.#history.nowMs,
      initial: Object.fromEntries(KEYS.map((key) => [key, stateOf(state, key)])),
      rules: new RaftRules(this.#history),
      copies: new Copies(this.#history),
      recoverer: state && { disk: run.machine.disks[1] },
    };
    run.note(state ? 'recovery' : 'founding', group.name);
    if (state) this.#checkRecovery(run, group);
    else this.#checkFounding(run);
    found();
    this.all.push(Object.assign(group, { id: membership.group.id }));
    this.#spring(state ? 'recovery' : 'founding', run);
  }

  /** `take` gives that node's next output. Until then, its state is what the last one made. */
  output(raft, take) {
    const run = this.#world.running.find((it) => it.membership?.holder?.raft === raft);
    const group = run && this.byId(run.membership.group.id);
    const { index } = raft.applied;
    const output = take();
    if (!group) return output;
    if (output.restore.length === 0) group.copies.check(run.name, run.membership.holder, index);
    this.#checkOutput(run, group, raft, output);
    return output;
  }

  sent(message) {
    if (message.type !== 'voted' && message.type !== 'appended') return;
    const run = this.runOf(message.from);
    this.byId(run?.membership.group?.id)?.rules.sent(run.name, message, run.machine.disks[1]);
  }

  takingOver({ id, seats }) {
    const run = this.runOf(id);
    run.note('took over');
    const other = seats.voters.flatMap((it) => (it === id ? [] : (this.runOf(it) ?? [])))[0];
    if (other) this.#history.fail('only the dead are taken over from', `${other.name} runs`);
  }

  runWith(membership) {
    return this.#world.running.find((it) => it.membership === membership);
  }

  #checkOutput(run, group, raft, output) {
    const { wasClockWrong, codes } = this.#world;
    if (wasClockWrong && raft.role === 'leader')
      codes.haveMostClocksJumped ||= isQuorum(
        raft.seats,
        (id) => !!this.#machines.get(id)?.hasClockJumped,
      );
    if (group.rules.check(run.name, raft, output)) {
      run.note('elected', `in term ${raft.term} of ${group.name}`);
      this.#spring('elected', run);
    }
    if (output.committed.length > 0) run.appliedMs = this.#history.nowMs;
    if (output.restore.at(-1)?.type === 'end') run.note('snapshot installed');
    for (const { seats } of raft.role === 'leader' ? output.entries : []) {
      if (!seats) continue;
      const { voters, outgoing, learners, index } = seats;
      const names = [voters, outgoing, learners].map((ids) => ids.map((id) => this.#nameOf(id)));
      run.note('seats', `${names[0]} from ${names[1]} learning ${names[2]} at ${index}`);
      if (outgoing.length === 0) this.#checkLocalData(group, voters);
      this.#spring(outgoing.length > 0 ? 'joint seats' : 'seats', run);
    }
  }

  /** What `sync` rests on. A voter that has stopped cannot be asked, so it is taken to hold all. */
  #checkLocalData(group, voters) {
    const runs = voters.map((id) => this.runOf(id));
    for (const { key } of this.#world.workload.confirmed.filter((it) => it.group === group)) {
      if (isMajority(runs, (run) => run?.state !== 'up' || run.local.has(key))) continue;
      this.#history.fail('new seats hold what was flushed', `most of them lack ${key}`);
    }
  }

  /** Only members that cannot know of a group may found another. */
  #checkFounding(founder) {
    const { running, machines } = this.#world;
    if (this.all.length === 0 || founder.hasLeft) return;
    const isUndisturbed = machines.every(
      ({ starts, run }) => starts <= 1 && run?.state !== 'ended' && !run?.hasLeft,
    );
    const witness = running.find(
      (it) =>
        it.group &&
        !it.group.isEnded &&
        !it.hasLeft &&
        it.state === 'up' &&
        founder.seeds.includes(it.machine) &&
        (isUndisturbed || it.joinedMs < founder.startedMs),
    );
    if (!witness) return;
    const detail = `${founder.name} founded one, though its seed ${witness.name} had one`;
    this.#history.fail('one founding', detail);
  }

  /** A recovery may lose only what none of the members within reach had applied. */
  #checkRecovery(run, group) {
    const { roster, holder } = run.membership;
    group.ancestor = this.byId(roster.group.id);
    group.ancestor.isEnded = true;
    group.survivors = this.#world.running.filter(({ member }) =>
      roster.members.some(({ id }) => id === member.id),
    );
    for (const { name, membership, appliedMs = 0 } of group.survivors) {
      const theirs = membership.group?.id === roster.group.id && membership.holder;
      const isHeard = Math.max(appliedMs, this.#world.cutUntilMs) + NEWS_MS < group.foundedMs;
      if (!theirs || !isHeard) continue;
      const isOlder = (key) => group.initial[key].version < stateOf(theirs.state, key).version;
      const { index } = theirs.raft.applied;
      if (index <= (holder?.raft.last.index ?? 0) && !KEYS.some(isOlder)) continue;
      const detail = `${run.name} went on without what ${name} had applied, up to ${index}`;
      this.#history.fail('a recovery keeps what is left', detail);
    }
  }

  #spring(event, run) {
    const world = this.#world;
    const { ambush, dice, delayMs } = world;
    if (ambush?.event !== event) return;
    world.ambush = undefined;
    world.after(dice.between(0, 3 * delayMs), () => ambush.strike(run));
  }

  byId(id) {
    return this.all.find((group) => group.id === id);
  }

  runOf(voterId) {
    return this.#world.running.find(({ membership }) => membership?.voterId === voterId);
  }

  #nameOf(voterId) {
    return this.runOf(voterId)?.name ?? `(${voterId.slice(0, 4)})`;
  }
}

function stateOf(state, key) {
  const row = state?.partOf(mapKind).row(MAP, key);
  return row ? { value: decoded(row.value), version: row.version, highest: row.version } : EMPTY;
}
