export { diagnose } from './diagnose.js';
export {
  type Finding,
  type FindingCode,
  fault,
  findingKinds,
  type Health,
  healthOf,
  warning,
} from './findings.js';
export {
  type Condition,
  conditions,
  isLive,
  isLoopback,
  labelOf,
  type Observation,
  seconds,
} from './observation.js';
