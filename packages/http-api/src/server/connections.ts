import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { httpLimits } from '../limits.js';
import { Line, Place } from './linked-queue.js';

interface Connection {
  readonly socket: Socket;
  /** To the latest request, while it is busy. */
  response?: ServerResponse;
}

/**
 * Bounds a server's plain HTTP connections. Node's own `maxConnections` turns the newcomer away,
 * which would let idle sockets lock out clients and peers. Here the newcomer always gets in.
 */
export class Connections {
  readonly #max: number;
  /** The longest idle first. One that has not finished its headers is idle too. */
  readonly #idle = new Line<Connection>();
  readonly #busy = new Line<Connection>();
  readonly #bySocket = new Map<Socket, Place<Connection>>();

  constructor(max: number) {
    this.#max = max;
  }

  add(socket: Socket): void {
    const place = new Place<Connection>({ socket });
    this.#bySocket.set(socket, place);
    this.#idle.append(place);
    const spare = Math.min(httpLimits.spareConnections, this.#max);
    const room = Math.max(this.#max - this.#busy.size, spare);
    for (const longestIdle of this.#idle) {
      if (this.#idle.size <= room) break;
      this.#drop(longestIdle.socket);
    }
  }

  /** For a connection that has closed, or has become a link. */
  forget(socket: Socket): void {
    this.#bySocket.get(socket)?.leave();
    this.#bySocket.delete(socket);
  }

  /** Keeps the connection until the response is sent. False if there is no room for that. */
  occupy(socket: Socket, response: ServerResponse): boolean {
    const place = this.#bySocket.get(socket);
    if (!place) return true;
    if (place.line !== this.#busy) {
      if (this.#busy.size >= this.#max && !this.#dropStalled()) return false;
      this.#busy.append(place);
    }
    place.item.response = response;
    response.on('finish', () => {
      if (place.line !== this.#busy || place.item.response !== response) return;
      place.item.response = undefined;
      this.#idle.append(place);
    });
    return true;
  }

  /** Drops the oldest that waits for its client, to send a body or to read an answer. */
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
