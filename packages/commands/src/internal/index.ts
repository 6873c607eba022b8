export { endQuietlyOnClosedPipe, failureLine, failurePrefix } from '../failure.js';
