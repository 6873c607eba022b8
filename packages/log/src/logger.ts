import { isatty, WriteStream } from 'node:tty';
import { isPromise } from 'node:util/types';
import { readableLine } from './readable-log.js';

/** How a member logs: always with fields and a message, as a custom logger is promised. */
export interface Logger {
  debug?(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

/** What pino and bunyan have in common. A member always calls it as `log.warn({ fields }, 'message')`. */
export interface CustomLogger {
  debug?(fields: object | string, message?: string): void;
  info(fields: object | string, message?: string): void;
  warn(fields: object | string, message?: string): void;
  error(fields: object | string, message?: string): void;
}

export const logLevels = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof logLevels)[number];

export const silentLogger: Logger = { info() {}, warn() {}, error() {} };

/**
 * Lines on standard output: readable on a terminal, and JSON elsewhere. pino is loaded by the first
 * line, so a quiet member never pays.
 */
export function defaultLogger(level: LogLevel = 'info'): Logger {
  let loaded: Logger | undefined;
  const load = (): Logger => {
    const { pino, destination } = require('pino') as typeof import('pino');
    // A buffered destination would add an exit handler to the application's process.
    const output = destination({ sync: true });
    if (!isatty(1)) return pino({ name: 'uncorded', level }, output);
    const hasColour = WriteStream.prototype.hasColors();
    return pino(
      { level, base: null },
      { write: (it) => output.write(readableLine(it, hasColour)) },
    );
  };
  const method = (name: keyof Logger) => (fields: object, message: string) => {
    if (logLevels.indexOf(name) < logLevels.indexOf(level)) return;
    loaded ??= load();
    loaded[name]?.(fields, message);
  };
  return withLevels(method);
}

/** An application's logger may be async. Nobody awaits it, so a rejection would end the process. */
export function ignoringRejections(logger: CustomLogger): Logger {
  const method = (name: keyof Logger) => (fields: object, message: string) => {
    const result: unknown = logger[name]?.(fields, message);
    if (isPromise(result)) result.catch(() => {});
  };
  return withLevels(method);
}

function withLevels(method: (name: keyof Logger) => Logger['info']): Logger {
  return {
    debug: method('debug'),
    info: method('info'),
    warn: method('warn'),
    error: method('error'),
  };
}
