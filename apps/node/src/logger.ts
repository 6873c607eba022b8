import { createRequire } from 'node:module';

/** What pino and bunyan have in common. Called as `log.warn({ fields }, 'message')`. */
export interface Logger {
  debug?(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export const silentLogger: Logger = { info() {}, warn() {}, error() {} };

/** JSON lines on standard output. pino is loaded by the first line, so a quiet member never pays. */
export function defaultLogger(): Logger {
  let loaded: Logger | undefined;
  const load = (): Logger => {
    const { pino, destination } = createRequire(import.meta.url)('pino') as typeof import('pino');
    // A buffered destination would add an exit handler to the application's process.
    return pino({ name: 'uncorded' }, destination({ sync: true }));
  };
  const method = (level: 'info' | 'warn' | 'error') => (fields: object, message: string) => {
    loaded ??= load();
    loaded[level](fields, message);
  };
  return { info: method('info'), warn: method('warn'), error: method('error') };
}
