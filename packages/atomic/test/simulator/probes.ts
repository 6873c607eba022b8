import { Raft } from '@uncorded/raft';
import { Membership } from '../../../group/src/membership/membership.js';

/** Shows `groups` what no caller can see, and changes nothing. Returns the way to take them out again. */
export function insertProbes(groups) {
  const { publish, found, recover } = Membership.prototype;
  const { takeOutput } = Raft.prototype;
  Membership.prototype.publish = function () {
    groups.introduce(this);
    publish.call(this);
  };
  Membership.prototype.found = function (founders) {
    groups.founding(this, undefined, () => found.call(this, founders));
  };
  Membership.prototype.recover = function (state, from) {
    groups.founding(this, state, () => recover.call(this, state, from));
  };
  Raft.prototype.takeOutput = function () {
    const output = takeOutput.call(this);
    groups.output(this, output);
    return output;
  };
  return () => {
    Object.assign(Membership.prototype, { publish, found, recover });
    Object.assign(Raft.prototype, { takeOutput });
  };
}
