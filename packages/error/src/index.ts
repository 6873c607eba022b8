export { brand } from './brand.js';
export type { ErrorCode } from './codes.js';
export { codeOf, hasCode, messageOf } from './inspect.js';
export { UncordedError, withCode } from './uncorded-error.js';
