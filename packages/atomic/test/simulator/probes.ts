import { Raft } from '@uncorded/raft';
import { Membership } from '../../../group/src/membership/membership.js';

/** Shows `groups` what no caller can see, and changes nothing. Returns the way to take them out again. */
export function insertProbes(groups) {
  const { publish, found } = Membership.prototype;
  const { takeOutput } = Raft.prototype;
  Membership.prototype.publish = function () {
    groups.introduce(this);
    publish.call(this);
  };
  Membership.prototype.found = function (founders, state) {
    groups.founding(this, state, () => found.call(this, founders, state));
  };
  Raft.prototype.takeOutput = function () {
    const output = takeOutput.call(this);
    groups.output(this, output);
    return output;
  };
  return () => {
    Object.assign(Membership.prototype, { publish, found });
    Object.assign(Raft.prototype, { takeOutput });
  };
}
