import { Raft } from '../src/index.js';

/** A node with all that its user must supply. Its state is the list of commands, a chunk for each. */
export class Node {
  raft;
  state;
  /** What a restart finds. */
  disk;
  /** The outputs that are not on the disk yet. */
  unsaved = [];
  #options;
  #restoring;

  constructor(options, saved) {
    this.#options = options;
    const seats = { voters: [], outgoing: [], learners: [], index: 0, term: 0 };
    const empty = { vote: { term: 0 }, snapshot: { index: 0, term: 0, seats }, entries: [] };
    this.disk = { ...(saved ?? empty), state: [] };
    this.restart();
  }

  restart() {
    this.unsaved = [];
    this.state = [...this.disk.state];
    const snapshot = () => [...this.state].values();
    this.raft = new Raft({ ...this.#options, saved: this.disk, snapshot });
  }

  /** Takes an output, and does all of it but the saving. */
  run() {
    const output = this.raft.takeOutput();
    let installed;
    for (const step of output.restore) {
      if (step.type === 'begin') this.#restoring = [];
      else if (step.type === 'chunk') this.#restoring.push(step.chunk);
      else {
        this.state = this.#restoring;
        installed = { snapshot: step.snapshot, state: [...this.state], entries: [] };
      }
    }
    this.state.push(...output.committed.flatMap(({ command }) => command ?? []));
    this.unsaved.push({ ...output, installed });
    return output;
  }

  /** Saves the oldest output, and returns it. */
  save() {
    const output = this.unsaved.shift();
    const { vote = this.disk.vote, entries, installed } = output;
    const disk = { ...this.disk, ...installed, vote };
    const kept = disk.entries.filter(({ index }) => index < (entries[0]?.index ?? Infinity));
    this.disk = { ...disk, entries: [...kept, ...entries] };
    return output;
  }

  /** Saves the state in place of the entries that made it. Every output must have been saved. */
  compactDisk() {
    const snapshot = this.raft.applied;
    const entries = this.disk.entries.filter(({ index }) => index > snapshot.index);
    this.disk = { ...this.disk, snapshot, entries, state: [...this.state] };
  }
}
