import type { Db } from '@uncorded/member';
import { rules } from '@uncorded/store';
import type { Adapter } from 'socket.io-adapter';
import { NamespaceAdapter } from './adapter.js';
import { Bus } from './bus.js';

export interface SocketIoAdapterOptions {
  /** Servers with the same name reach each other. The default is `socket.io`. */
  name?: string;
  /** Hears of a packet that could not be sent to other members. The default is a process warning. */
  onError?: (error: Error) => void;
}

/** An adapter for socket.io: `new Server({ adapter: createAdapter(db) })`. */
export function createAdapter(
  db: Db,
  options?: SocketIoAdapterOptions,
): (namespace: { name: string }) => Adapter {
  const { name = 'socket.io', onError = warn } = rules.checkOptions(options, ['name', 'onError']);
  if (typeof onError !== 'function') throw rules.invalidOption('onError', 'a function');
  const bus = new Bus(db, rules.checkName(name), onError);
  // socket.io calls it with `new`, which an arrow function does not allow.
  return function adapterOf(namespace) {
    return new NamespaceAdapter(namespace, db, bus);
  };
}

function warn({ message }: Error): void {
  process.emitWarning(`A socket.io packet did not reach the other members: ${message}`);
}
