export { defaultTuning } from '../options.js';
export { isJoint, isQuorum, isVoter, membersOf, NO_SEATS, votersOf } from '../seats.js';
