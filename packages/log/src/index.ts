export {
  type CustomLogger,
  defaultLogger,
  ignoringRejections,
  type Logger,
  type LogLevel,
  logLevels,
  silentLogger,
} from './logger.js';
export { counted, inert, inertLines, word } from './terminal-text.js';
export { ThrottledLog } from './throttled-log.js';
