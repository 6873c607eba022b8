import { founding } from '../src/index.js';
import { Node } from './node.js';
import { entriesText, messageText } from './wording.js';

/**
 * Nodes named by single letters, on a network that keeps order and takes no time. Only the nodes that
 * a test ticks have time pass, and each one's timeout is exactly `electionTicks`.
 */
export class Group {
  nodes = {};
  /** Every message that was sent, for a test to repeat. */
  sent = [];
  /** Messages for which it gives true are lost. */
  loses = () => false;
  /** The nodes whose saving waits. */
  slowDisks = '';
  showsSaving = false;
  #inFlight = [];
  #lines = [];
  #roles = {};

  constructor(voters, { spares = '', ...options } = {}) {
    for (const id of voters + spares) {
      const saved = voters.includes(id) ? founding([...voters]) : undefined;
      this.nodes[id] = new Node({ id, random: () => 0, electionTicks: 3, ...options }, saved);
      this.#roles[id] = 'follower';
      Object.defineProperty(this, id, { get: () => this.nodes[id].raft });
    }
  }

  /** A group in which `a` leads term 1, and all know that its first entry, 2.1, is committed. */
  static led(voters, options) {
    const group = new Group(voters, options);
    group.run(() => group.a.campaign());
    group.tick('a');
    return group;
  }

  cutOff(ids) {
    this.loses = ({ from, to }) => ids.includes(from) !== ids.includes(to);
  }

  heal() {
    this.loses = () => false;
  }

  /** Does that, runs until all is quiet, and returns the transcript. */
  run(action = () => {}) {
    action();
    for (const id in this.nodes) this.#work(id);
    while (this.#inFlight.length > 0) {
      const message = this.#inFlight.shift();
      const isLost = this.loses(message);
      this.#lines.push(messageText(message) + (isLost ? ' (lost)' : ''));
      if (isLost) continue;
      this[message.to].step(message);
      this.#work(message.to);
    }
    return this.#lines.splice(0).join('\n');
  }

  tick(ids, count = 1) {
    const ticks = [...ids.repeat(count)].map((id) => this.run(() => this[id].tick()));
    return ticks.filter(Boolean).join('\n');
  }

  /** Each is proposed once the one before has gone as far as it can. */
  propose(id, commands) {
    return [...commands].map((command) => this.run(() => this[id].propose(command))).join('\n');
  }

  deliver(message) {
    return this.run(() => this.#inFlight.push(message));
  }

  /** As after a crash. That also makes them forget their leader, and so lets them vote at once. */
  restart(ids) {
    for (const id of ids) {
      this.nodes[id].restart();
      this.#roles[id] = 'follower';
    }
  }

  #work(id) {
    const node = this.nodes[id];
    const say = (text) => this.#lines.push(`${id} ${text}`);
    const sayRole = () => {
      const { role, term } = node.raft;
      if (role !== this.#roles[id]) say(`is ${role} in t${term}`);
      this.#roles[id] = role;
    };
    sayRole();
    const { messages, restore, committed, reads } = node.run();
    if (restore.at(-1)?.type === 'end') say(`restores "${node.state.join('')}"`);
    if (committed.length > 0) say(`applies ${entriesText(committed)}`);
    for (const token of reads) say(`answers ${token} with "${node.state.join('')}"`);
    sayRole();
    this.#send(messages);

    const saved = [];
    while (!this.slowDisks.includes(id) && node.unsaved.length > 0) saved.push(node.save());
    for (const { vote, entries } of this.showsSaving ? saved : []) {
      if (vote) say(`saves t${vote.term}${vote.votedFor ? `, its vote for ${vote.votedFor}` : ''}`);
      if (entries.length > 0) say(`saves ${entriesText(entries)}`);
    }
    const promises = saved.flatMap(({ afterSaving }) => afterSaving);
    this.#send(promises.filter(({ to }) => to !== id));
    const own = promises.filter(({ to }) => to === id);
    for (const message of own) node.raft.step(message);
    if (own.length > 0) this.#work(id);
  }

  #send(messages) {
    this.#inFlight.push(...messages);
    this.sent.push(...messages);
  }
}

/** The lines of a transcript that match. */
export const only = (pattern, transcript) =>
  transcript
    .split('\n')
    .filter((line) => pattern.test(line))
    .join('\n');
