export { defaultTuning } from '../options.js';
export {
  isJoint,
  isQuorum,
  isVoter,
  membersOf,
  NO_SEATS,
  quorumValue,
  votersOf,
} from '../seats.js';
