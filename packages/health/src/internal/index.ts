export {
  type Condition,
  conditions,
  isLive,
  isLoopback,
  labelOf,
  type Outage,
  seconds,
  suspectsAmong,
} from '../observation.js';
export { outageOf } from '../rules/quorum.js';
