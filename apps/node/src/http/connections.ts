import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { httpLimits } from './limits.js';

/**
 * Bounds a server's plain HTTP connections. Node's own `maxConnections` turns the newcomer away,
 * which would let idle sockets lock out clients and peers. Here the newcomer always gets in.
 */
export class Connections {
  readonly #max: number;
  /** The longest idle first. One that has not finished its headers is idle too. */
  readonly #idle = new Set<Socket>();
  /** With the response to the latest request. */
  readonly #busy = new Map<Socket, ServerResponse>();

  constructor(max: number) {
    this.#max = max;
  }

  add(socket: Socket): void {
    this.#idle.add(socket);
    const spare = Math.min(httpLimits.spareConnections, this.#max);
    const room = Math.max(this.#max - this.#busy.size, spare);
    for (const longestIdle of this.#idle) {
      if (this.#idle.size <= room) break;
      this.#drop(longestIdle);
    }
  }

  /** For a connection that has closed, or has become a link. */
  forget(socket: Socket): void {
    this.#idle.delete(socket);
    this.#busy.delete(socket);
  }

  /** Keeps the connection until the response is sent. False if there is no room for that. */
  occupy(socket: Socket, response: ServerResponse): boolean {
    const isFull = this.#busy.size >= this.#max && !this.#busy.has(socket);
    if (isFull && !this.#dropStalled()) return false;
    this.#idle.delete(socket);
    this.#busy.set(socket, response);
    response.on('finish', () => {
      if (this.#busy.get(socket) !== response) return;
      this.#busy.delete(socket);
      this.#idle.add(socket);
    });
    return true;
  }

  /** Drops the oldest that waits for its client, to send a body or to read an answer. */
  #dropStalled(): boolean {
    for (const [socket, response] of this.#busy) {
      if (response.req.complete && !response.writableEnded) continue;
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
