import { deepEqual, equal, ok } from 'node:assert/strict';
import { expect, test } from 'vitest';
import { seededRandom } from '../../transport/src/random.js';
import { founding } from '../src/index.js';
import { isJoint, membersOf } from '../src/internal/index.js';
import { Node } from './node.js';

const IDS = [...'abcde'];
const TUNING = { electionTicks: 5, maxBatchBytes: 128, maxInFlightBytes: 256, keptBytes: 128 };
const SEEDS = Number(process.env.SEEDS ?? 40);

/** Five nodes under faults. Every output is checked against what all nodes have done before. */
class Run {
  counts = {
    terms: 0,
    commands: 0,
    changes: 0,
    snapshots: 0,
    reads: 0,
    observed: 0,
    pipelined: 0,
    committedAlone: 0,
    readIndexes: 0,
  };
  #random;
  #nodes;
  #inFlight = [];
  #cutOff = [];
  /** Their clocks stand still, so a leader among them does not step down. */
  #stalled = [];
  #leaders = new Map();
  #votes = new Map();
  /** By position, each entry that any node has held, with the term of the one before it. */
  #entries = new Map();
  #committed = [];
  /** The longest state that any node has had. */
  #history = [];
  #proposals = 0;
  #changeRate;
  /** They save each output before they send any of it, which is as good as never restarting. */
  #inMemory;
  /** The reads that nodes have begun for their own state, on their way to a leader. */
  #questions = [];
  #earlierMembers = new WeakMap();

  constructor(seed) {
    this.#random = seededRandom(seed).fraction;
    this.#changeRate = seed % 7 < 4 ? 0.1 : 0.01;
    const voters = IDS.slice(0, 1 + (seed % 5));
    const saved = (id) => (voters.includes(id) ? founding(voters) : undefined);
    // Without it, the parts of a snapshot go one at a time.
    const sizeOfChunk = seed % 3 === 0 ? undefined : (command) => 20 + (Number(command) % 60 || 0);
    const options = { random: this.#random, sizeOfChunk, ...TUNING };
    this.#inMemory = IDS.filter(() => this.#chance([0, 0.7, 1, 1][seed % 4]));
    this.#nodes = IDS.map(
      (id) => new Node({ id, isInMemory: this.#inMemory.includes(id), ...options }, saved(id)),
    );
  }

  tickWithFaults() {
    if (this.#chance(0.03)) {
      this.#cutOff = IDS.filter(() => this.#chance(0.25));
      this.#stalled = this.#cutOff.filter(() => this.#chance(0.5));
    }
    // All at once, so that candidates race.
    if (this.#chance(0.02)) for (const { raft } of this.#nodes) raft.campaign();
    for (const node of this.#nodes) {
      const { raft } = node;
      if (!this.#stalled.includes(raft.id) && this.#chance(0.9)) raft.tick();
      if (this.#chance(0.4)) raft.propose(++this.#proposals, this.#anyId());
      if (this.#chance(0.2)) raft.read({ atLeast: this.#history.length });
      if (this.#chance(0.3))
        this.#questions.push({ id: raft.id, term: raft.term, seen: this.#committed.length - 1 });
      if (raft.role === 'leader' && this.#chance(0.5)) this.#takeQuestions(raft);
      if (this.#chance(this.#changeRate)) this.#changeSeats(raft);
      if (this.#chance(0.1)) raft.observeWith(IDS.filter(() => this.#chance(0.8)));
      if (this.#chance(0.3)) raft.announce();
      if (this.#chance(0.02)) raft.transferTo(this.#anyId());
      if (this.#chance(0.01)) raft.leaderIsGone();
      this.#work(node, 0.7);
      if (this.#chance(0.02) && node.unsaved.length === 0) node.compactDisk();
      if (this.#chance(0.01)) node.restart();
    }
    for (let hop = 0; hop < 4; hop++) {
      for (const message of this.#inFlight.splice(0)) {
        const isCut = this.#cutOff.includes(message.from) !== this.#cutOff.includes(message.to);
        if (isCut || (message.from !== message.to && this.#chance(0.05))) continue;
        const isLate = this.#chance(0.2);
        if (isLate || this.#chance(0.05)) this.#inFlight.push(message);
        if (!isLate) this.#nodeOf(message.to).raft.step(message);
      }
      for (const node of this.#nodes) this.#work(node, 0.7);
    }
  }

  /** With no more faults, a new command reaches every node, with a seat or without. */
  recover() {
    for (let tick = 0; tick < 300; tick++) {
      for (const { raft } of this.#nodes) raft.tick();
      const leader = this.#nodes.find(({ raft }) => raft.role === 'leader')?.raft;
      if (!this.#history.includes('last')) leader?.propose('last');
      leader?.observeWith(IDS);
      leader?.announce();
      do {
        for (const message of this.#inFlight.splice(0)) this.#nodeOf(message.to).raft.step(message);
        for (const node of this.#nodes) this.#work(node, 1);
      } while (this.#inFlight.length > 0);
      const hasIt = (id) => this.#nodeOf(id).state.includes('last');
      if (leader && !isJoint(leader.seats) && IDS.every(hasIt)) return;
    }
    throw new Error('The group did not recover.');
  }

  #takeQuestions(raft) {
    for (const { seen, ...reader } of this.#questions.splice(0))
      raft.read({ seen, index: raft.last.index }, reader);
  }

  #changeSeats(raft) {
    const voters = IDS.filter(() => this.#chance(0.6));
    const learners = IDS.filter((id) => !voters.includes(id) && this.#chance(0.5));
    if (voters.length > 0 && raft.changeSeats(voters, learners)) this.counts.changes++;
  }

  #work(node, chanceOfSaving) {
    const output = node.run();
    this.#check(node, output);
    this.#checkReplication(node.raft, output.messages);
    this.#send(node, output.messages);
    const savesAtOnce = this.#inMemory.includes(node.raft.id);
    while (node.unsaved.length > 0 && (savesAtOnce || this.#chance(chanceOfSaving))) {
      const { afterSaving, entries } = node.save();
      this.#send(node, afterSaving);
      if (entries.length > 0) this.#checkLogsMatch(node.disk);
    }
  }

  #send({ disk }, messages) {
    this.#inFlight.push(...messages);
    this.counts.committedAlone += messages.filter(({ isCommitted }) => isCommitted).length;
    for (const { from, to, term, isGranted, isPreVote } of messages) {
      if (!isGranted || isPreVote) continue;
      ok(disk.vote.term >= term, 'a vote is saved before it is sent');
      equal(this.#votes.get(from + term) ?? to, to, 'a node has one vote in a term');
      this.#votes.set(from + term, to);
    }
  }

  #check({ raft, state }, { committed, restore, reads }) {
    if (raft.role === 'leader') {
      if (!this.#leaders.has(raft.term)) this.#leaders.set(raft.term, raft.id);
      equal(raft.id, this.#leaders.get(raft.term), 'a term has one leader');
    }
    for (const entry of committed) {
      this.#committed[entry.index] ??= entry;
      equal(entry, this.#committed[entry.index], 'a committed entry stays');
    }
    if (restore.some(({ type }) => type === 'end')) {
      deepEqual(state, this.#history.slice(0, state.length), 'a snapshot is a past state');
      this.counts.snapshots++;
    }
    this.#history.push(...state.slice(this.#history.length));
    equal(state.at(-1), this.#history[state.length - 1], 'all pass through the same states');
    for (const { atLeast, seen, index } of reads) {
      ok(index === undefined ? state.length >= atLeast : index >= seen, 'no read is stale');
      if (index !== undefined) this.counts.readIndexes++;
    }
    this.counts.reads += reads.length;
    this.counts.terms = this.#leaders.size;
    this.counts.commands = this.#history.length;
  }

  /** A node may have lost its seat since a message to it was made, but not before the last output. */
  #checkReplication(raft, messages) {
    const seated = [...membersOf(raft.seats), ...(this.#earlierMembers.get(raft) ?? IDS)];
    this.#earlierMembers.set(raft, membersOf(raft.seats));
    for (const { type, to, entries, commit } of messages) {
      if (type !== 'append' || entries.length === 0 || seated.includes(to)) continue;
      ok(entries.at(-1).index <= commit, 'an observer gets only committed entries');
      this.counts.observed++;
    }
    const parts = messages.filter(({ type }) => type === 'snapshot');
    if (new Set(parts.map(({ to }) => to)).size < parts.length) this.counts.pipelined++;
  }

  /** If a position decides the entry and the position before it, it decides the whole log up to it. */
  #checkLogsMatch({ snapshot, entries }) {
    let before = snapshot;
    for (const entry of entries) {
      const position = entry.index * 1e6 + entry.term;
      if (!this.#entries.has(position)) this.#entries.set(position, [entry, before.term]);
      const [first, termBefore] = this.#entries.get(position);
      const isSame = entry === first && before.term === termBefore;
      ok(isSame && entry.index === before.index + 1, 'logs match');
      before = entry;
    }
  }

  #nodeOf(id) {
    return this.#nodes[IDS.indexOf(id)];
  }

  #anyId() {
    return IDS[Math.floor(this.#random() * IDS.length)];
  }

  #chance(probability) {
    return this.#random() < probability;
  }
}

test('safety holds through loss, reordering, restarts and changes of seats, and the group recovers', () => {
  const totals = {};
  const seeds = process.env.SEED ? [Number(process.env.SEED)] : [...Array(SEEDS).keys()];
  for (const seed of seeds) {
    const run = new Run(seed);
    try {
      for (let tick = 0; tick < 250; tick++) run.tickWithFaults();
      run.recover();
    } catch (cause) {
      throw new Error(`${cause.message}\nReplay it with SEED=${seed}.`, { cause });
    }
    for (const name in run.counts) totals[name] = (totals[name] ?? 0) + run.counts[name];
  }
  // Runs in which nothing happens would pass too.
  for (const name in totals) expect(totals[name], name).toBeGreaterThanOrEqual(seeds.length);
}, 600_000);
