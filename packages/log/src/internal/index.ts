export { ignoringRejections, logLevels } from '../logger.js';
