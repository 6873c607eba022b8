// How the store checks its arguments, for calls outside it that must check theirs alike.
export { checkListener, checkOptions } from './check-options.js';
export { closedError, invalidOption, malformed } from './error.js';
