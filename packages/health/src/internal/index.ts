export {
  type Condition,
  conditions,
  isLive,
  isLoopback,
  labelOf,
  seconds,
} from '../observation.js';
