import { FOLLOWING_LEVEL, levelOf, writeFrame } from './frames.js';
import type { Peer } from './peers.js';
import type { RaftMessage } from './raft-messages.js';

/** As a message's `to`. Entries mean the same to every follower. */
export const ANY_FOLLOWER = '*';

/** The messages of a leader or a candidate. */
const LEADING = ['append', 'snapshot', 'vote'];

/** An older release cannot read a log of that level, and must not elect a leader that it cannot follow. */
export const mayBeSent = ({ type }: RaftMessage, to: Peer, logLevel: number): boolean =>
  levelOf(to.status) >= logLevel || !LEADING.includes(type);

/** Sends one group's Raft messages. The same entries go to many members, and are encoded once. */
export class RaftSender {
  readonly #group: string;
  #last: { key: string; bytes: Uint8Array } | undefined;

  constructor(group: string) {
    this.#group = group;
  }

  send(peer: Peer, message: RaftMessage): void {
    const group = this.#group;
    if (message.type !== 'append' || levelOf(peer.status) < FOLLOWING_LEVEL) {
      peer.send({ type: 'raft', group, message });
      return;
    }
    const { term, previous, entries, commit, round, isDecisive } = message;
    const key = `${term} ${previous.index} ${entries.length} ${commit} ${round} ${isDecisive}`;
    if (this.#last?.key !== key) {
      this.#last = {
        key,
        bytes: writeFrame({ type: 'raft', group, message: { ...message, to: ANY_FOLLOWER } }),
      };
    }
    peer.sendBytes(this.#last.bytes);
  }
}
