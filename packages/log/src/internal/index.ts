export type { CustomLogger } from '../logger.js';
export { ignoringRejections, logLevels } from '../logger.js';
