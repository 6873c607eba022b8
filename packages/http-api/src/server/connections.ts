import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { httpLimits } from '../limits.js';
import { LinkedQueue, QueueNode } from './linked-queue.js';

interface Connection {
  readonly socket: Socket;
  /** The response to its latest request, while it is busy. */
  response?: ServerResponse;
}

/**
 * Bounds a server's plain HTTP connections. Node's own `maxConnections` turns the newcomer away,
 * which would let idle sockets lock out clients and peers. Here the newcomer always gets in.
 */
export class Connections {
  readonly #max: number;
  /** The longest idle first. One that has not finished its headers is idle too. */
  readonly #idle = new LinkedQueue<Connection>();
  readonly #busy = new LinkedQueue<Connection>();
  readonly #bySocket = new Map<Socket, QueueNode<Connection>>();

  constructor(max: number) {
    this.#max = max;
  }

  add(socket: Socket): void {
    const node = new QueueNode<Connection>({ socket });
    this.#bySocket.set(socket, node);
    this.#idle.append(node);
    const spare = Math.min(httpLimits.spareConnections, this.#max);
    const room = Math.max(this.#max - this.#busy.size, spare);
    for (const longestIdle of this.#idle) {
      if (this.#idle.size <= room) break;
      this.#drop(longestIdle.socket);
    }
  }

  /** For a connection that has closed, or has become a link. */
  forget(socket: Socket): void {
    this.#bySocket.get(socket)?.remove();
    this.#bySocket.delete(socket);
  }

  /** Keeps the connection until the response is sent. False if there is no room for that. */
  markBusy(socket: Socket, response: ServerResponse): boolean {
    const node = this.#bySocket.get(socket);
    if (!node) return true;
    if (node.queue !== this.#busy) {
      if (this.#busy.size >= this.#max && !this.#dropStalled()) return false;
      this.#busy.append(node);
    }
    node.item.response = response;
    response.on('finish', () => {
      if (node.queue !== this.#busy || node.item.response !== response) return;
      node.item.response = undefined;
      this.#idle.append(node);
    });
    return true;
  }

  /** Drops the oldest connection whose client has yet to send its body or read its answer. */
  #dropStalled(): boolean {
    for (const { socket, response } of this.#busy) {
      if (response!.req.complete && response!.writableLength === 0) continue;
      this.#drop(socket);
      return true;
    }
    return false;
  }

  #drop(socket: Socket): void {
    this.forget(socket);
    socket.destroy();
  }
}
