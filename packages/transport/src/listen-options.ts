import { inspect } from 'node:util';
import { checkOptionNames } from '@uncorded/error/internal';
import { TransportError } from './errors.js';

const DEFAULT_PORT = 8199;

/**
 * Checks the options of a transport that listens on a host and a port, and gives those two. One that
 * is misspelt must not pass, since the default is to listen on every interface.
 */
export function checkListenOptions(
  options: { host?: string | undefined; port?: number | undefined },
  otherNames: readonly string[] = [],
): { host: string | undefined; port: number } {
  checkOptionNames(options, ['host', 'port', ...otherNames], TransportError);
  const { host, port = DEFAULT_PORT } = options;
  if (host !== undefined && typeof host !== 'string') {
    throw wrong('host', 'an IP address or a name', host);
  }
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw wrong('port', 'a whole number from 0 to 65535', port);
  }
  return { host, port };
}

function wrong(name: string, expected: string, value: unknown): TransportError {
  const shown = inspect(value, { depth: 0, maxStringLength: 100 });
  return new TransportError('INVALID_OPTION', `${name} must be ${expected}, not ${shown}.`);
}
