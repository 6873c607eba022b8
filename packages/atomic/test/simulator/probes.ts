import { Raft } from '@uncorded/raft';
import { Membership } from '../../../group/src/membership/membership.js';
import { RaftSender } from '../../../group/src/wire/raft-sender.js';

/** Shows the checkers what no caller can see, and changes nothing. Returns the way to take them out again. */
export function insertProbes({ groups, keepsake }) {
  const { publish, found, recover, moveTo } = Membership.prototype;
  const { takeOutput, step, takeOverAlone } = Raft.prototype;
  const { send } = RaftSender.prototype;
  Object.assign(Membership.prototype, {
    publish() {
      groups.introduce(this);
      publish.call(this);
    },
    found(founders) {
      groups.founding(this, undefined, () => found.call(this, founders));
    },
    recover(state, from) {
      groups.founding(this, state, () => recover.call(this, state, from));
    },
    moveTo(group) {
      keepsake.moving(groups.runWith(this), group, () => moveTo.call(this, group));
    },
  });
  Object.assign(Raft.prototype, {
    takeOutput() {
      return groups.output(this, () => takeOutput.call(this));
    },
    step(message) {
      if (message.from === this.id) groups.sent(message);
      step.call(this, message);
    },
    takeOverAlone() {
      groups.takingOver(this);
      takeOverAlone.call(this);
    },
  });
  RaftSender.prototype.send = function (peer, message) {
    groups.sent(message);
    send.call(this, peer, message);
  };
  return () => {
    Object.assign(Membership.prototype, { publish, found, recover, moveTo });
    Object.assign(Raft.prototype, { takeOutput, step, takeOverAlone });
    RaftSender.prototype.send = send;
  };
}
