import { isJoint } from '@uncorded/raft/internal';
import { entryKey } from '../../../group/src/log/disk-format.js';

/** Raft's own invariants in one group. They break long before a caller could tell. */
export class RaftRules {
  lastCommitMs;
  #history;
  /** By term. */
  #leaders = new Map();
  /** By voter and term: whom it voted for. */
  #votes = new Map();
  /** By index: the first to apply it, and its term. */
  #applied = new Map();
  /** By index and term: every node that has had that entry. */
  #holders = new Map();
  /** A node's seats at its last output. It may have changed them since it committed. */
  #earlierSeats = new WeakMap();

  constructor(history) {
    this.#history = history;
  }

  /** Returns whether that node has just been elected. */
  check(name, raft, { entries, restore, committed }) {
    const { id, term, role, seats } = raft;
    const snapshots = restore.flatMap(({ snapshot }) => snapshot ?? []);
    for (const position of [...entries, ...snapshots]) this.#holdersOf(position).add(id);
    const last = committed.at(-1);
    if (role === 'leader' && last && !this.#applied.has(last.index))
      this.#checkCommit(name, raft, last);
    for (const entry of committed) this.#checkApplied(name, entry);
    if (role === 'leader') this.#checkChanges(name, raft, entries);
    this.#earlierSeats.set(raft, seats);

    const first = this.#leaders.get(term);
    if (role !== 'leader' || first === id) return false;
    if (first) this.#history.fail('one leader in a term', `${name} too leads term ${term}`);
    this.#leaders.set(term, id);
    return true;
  }

  /** A message leaves that node, or comes back to it. `disk` is its log's, if it has one. */
  sent(name, message, disk) {
    const { type, from, to, term } = message;
    const isVote = type === 'voted' && message.isGranted && !message.isPreVote;
    if (isVote) {
      const key = `${from} ${term}`;
      if ((this.#votes.get(key) ?? to) !== to)
        this.#history.fail('one vote in a term', `${name} voted twice in term ${term}`);
      this.#votes.set(key, to);
    }
    if (!disk || !(isVote || (type === 'appended' && message.refused === undefined))) return;
    this.#history.count('save checked');
    if (!isSaved(message, disk))
      this.#history.fail('a promise is saved first', `${name} sent ${JSON.stringify(message)}`);
  }

  #checkChanges(name, raft, entries) {
    let before = this.#earlierSeats.get(raft);
    for (const { seats } of entries.filter((it) => it.seats)) {
      const isSafe = isJoint(seats)
        ? !isJoint(before) && areSame(seats.outgoing, before.voters)
        : areSame(seats.voters, before.voters);
      if (!isSafe)
        this.#history.fail(
          'voters change through joint seats',
          `${name} did not, at ${seats.index}`,
        );
      before = seats;
    }
  }

  #checkCommit(name, raft, entry) {
    const holders = this.#holdersOf(entry);
    const isHeld = ({ voters, outgoing }) =>
      [voters, outgoing].every((ids) => isMajority(ids, (id) => holders.has(id)));
    const detail = `${name} committed ${entry.index} of term ${entry.term}, in term ${raft.term}`;
    if (entry.term !== raft.term) this.#history.fail('a leader commits by its own term', detail);
    if (![raft.seats, this.#earlierSeats.get(raft) ?? raft.seats].some(isHeld))
      this.#history.fail('a majority holds what is committed', detail);
  }

  #checkApplied(name, { index, term }) {
    const first = this.#applied.get(index);
    if (!first) {
      this.#applied.set(index, { name, term });
      this.lastCommitMs = this.#history.nowMs;
    } else if (first.term !== term) {
      const detail = `${first.name} applied term ${first.term} at ${index}, and ${name} term ${term}`;
      this.#history.fail('one entry at an index', detail);
    }
  }

  #holdersOf({ index, term }) {
    const key = `${index} ${term}`;
    if (!this.#holders.has(key)) this.#holders.set(key, new Set());
    return this.#holders.get(key);
  }
}

/** A later term releases a node from its promises of this one. */
function isSaved({ type, to, term, index }, disk) {
  const vote = disk.readSynced('vote');
  if (vote?.term !== term) return vote?.term > term;
  if (type === 'voted') return vote.votedFor === to;
  const { snapshot, log } = disk.readSynced('base');
  return index <= snapshot.index || disk.hasSynced(entryKey(log, index));
}

const areSame = (a, b) => a.length === b.length && a.every((id) => b.includes(id));

/** True of no seats at all, which is what `outgoing` holds between changes. */
export const isMajority = (ids, has) => ids.length === 0 || 2 * ids.filter(has).length > ids.length;
