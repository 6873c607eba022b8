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
export type { Observation } from './observation.js';
