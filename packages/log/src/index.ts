export { defaultLogger, type Logger, type LogLevel, silentLogger } from './logger.js';
export { counted, inert, inertLines, word } from './terminal-text.js';
export { ThrottledLog } from './throttled-log.js';
