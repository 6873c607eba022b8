import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createServer } from '@uncorded/node';
import { createStore, encodeValue } from '@uncorded/store';
import { frameHeader, memberList } from './inputs.js';

/** A member on loopback, and the ways in which input reaches one. */
export class Subject {
  readonly member = createServer({ host: '127.0.0.1', port: 0, api: true, log: false });
  readonly map = this.member.createMap('map');
  readonly #folder = mkdtempSync(join(tmpdir(), 'uncorded-limits-'));

  static async start(): Promise<Subject> {
    const subject = new Subject();
    await subject.member.ready;
    // The HTTP API is loaded by its first request.
    await subject.put(Buffer.from('1'), 'application/json');
    return subject;
  }

  /** Resolves with the answer as soon as that has come, even if the body is still on its way. */
  put(body: Buffer, type: string, { isChunked = false } = {}): Promise<string> {
    const headers = {
      connection: 'keep-alive',
      'content-type': type,
      ...(isChunked && { 'transfer-encoding': 'chunked' }),
    };
    const url = `http://${this.member.address}/v1/maps/map/key`;
    return new Promise((resolve, reject) => {
      const call = request(url, { method: 'PUT', headers, agent: false }, (response) => {
        text(response).then((answer) => {
          call.destroy();
          resolve(`${response.statusCode} ${answer}`);
        }, reject);
      });
      call.on('error', reject).end(body);
    });
  }

  /** A link on which nothing has been said. */
  async link(): Promise<Socket> {
    const headers = { connection: 'upgrade', upgrade: 'uncorded' };
    const call = request(`http://${this.member.address}/link`, { headers, agent: false }).end();
    const [, socket] = await once(call, 'upgrade');
    return socket.on('error', () => {});
  }

  /** A link on which both sides have said hello. */
  async greetedLink(hello: Buffer): Promise<Socket> {
    const socket = await this.link();
    socket.write(hello);
    const [answer] = await once(socket, 'data');
    if (!answer.includes('hello')) throw new Error(`The hello was refused: ${answer}`);
    return socket;
  }

  /**
   * Gives what reads this text as the configuration file, and throws what that found. An option that
   * is wrong ends the call just after the file, so that no member starts.
   */
  configuration(content: string): () => void {
    const file = join(this.#folder, randomUUID());
    writeFileSync(file, content);
    return () => {
      process.env.uncorded_config = file;
      createServer({ port: -1 });
    };
  }

  async close(): Promise<void> {
    rmSync(this.#folder, { recursive: true });
    await this.member.close();
  }
}

export function helloOf(memberCount: number): Buffer {
  const id = randomUUID();
  const members = memberList(memberCount, id);
  const fields = { version: 1, lowestVersion: 1, cluster: 'uncorded', id, serial: 1, members };
  const body = encodeValue({ type: 'hello', ...fields });
  return Buffer.concat([frameHeader(body.length, 0), body]);
}

/** Hands a frame to a new store, as a link would, and reads what it brought. */
export async function receive(frame: Uint8Array): Promise<void> {
  const store = createStore();
  try {
    store.connect({ id: 'peer', send: () => true, close() {} }).receive(frame);
    if (store.map('map').get('key') === undefined) throw new Error('The frame brought nothing.');
  } finally {
    await store.close();
    // Until then, a callback that it has queued keeps the store in memory.
    await new Promise(setImmediate);
  }
}
