import assert from 'node:assert/strict';
import { createSocket } from 'node:dgram';
import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseAddress } from '@uncorded/transport';
import type { Action } from './cost.js';
import {
  deflatedFrame,
  frameHeader,
  MIB,
  memberList,
  nestedJson,
  objectsOf,
  pushOf,
  textOf,
} from './inputs.js';
import { helloOf, receive, type Subject } from './subject.js';

const JSON_TYPE = 'application/json';
const BYTES_TYPE = 'application/octet-stream';

/** Each makes its input, and gives the call to time, which fails unless the right refusal comes. */
export function refusals(subject: Subject): Record<string, () => Action | Promise<Action>> {
  const { member, map } = subject;
  const write = (code: string, value: unknown, key = 'key') => {
    return () => assert.throws(() => map.set(key, value), { code });
  };
  const put = (code: string, body: Buffer, type: string, options = {}) => {
    return async () => assert.match(await subject.put(body, type, options), new RegExp(code));
  };
  const read = (content: string, message: RegExp) => {
    const action = subject.configuration(content);
    return () => assert.throws(action, { message });
  };
  const send = (socket: Socket, bodyBytes: number, channel: number) => {
    const frame = Buffer.concat([frameHeader(bodyBytes, channel), Buffer.alloc(bodyBytes)]);
    const { malformed } = member.stats().links;
    return async () => {
      await new Promise((resolve) => socket.on('close', resolve).resume().write(frame));
      assert.equal(member.stats().links.malformed, malformed + 1);
    };
  };

  return {
    'a key of 64 MiB': () => write('KEY_TOO_LARGE', 1, textOf(64 * MIB)),
    'a string of 64 MiB': () => write('VALUE_TOO_LARGE', textOf(64 * MIB)),
    'a value of 2 million objects': () => write('VALUE_TOO_LARGE', objectsOf(2_000_000)),
    'the same in lists of a thousand': () =>
      write(
        'VALUE_TOO_LARGE',
        Array.from({ length: 2000 }, () => objectsOf(1000)),
      ),
    'a value a million deep': () => write('VALUE_TOO_DEEP', JSON.parse(nestedJson(1e6))),
    'an HTTP body of 64 MiB': () => put('BODY_TOO_LARGE', Buffer.alloc(64 * MIB), BYTES_TYPE),
    'the same with no length given': () =>
      put('BODY_TOO_LARGE', Buffer.alloc(64 * MIB), BYTES_TYPE, { isChunked: true }),
    'a JSON body a million deep': () =>
      put('VALUE_TOO_DEEP', Buffer.from(nestedJson(1e6)), JSON_TYPE),
    'a JSON body of 10 million objects': () =>
      put('BODY_TOO_LARGE', Buffer.from(`[${'{},'.repeat(1e7)}{}]`), JSON_TYPE),
    'a JSON body of 30 MB in short strings': () =>
      put('VALUE_TOO_LARGE', Buffer.from(`[${`"${textOf(27)}",`.repeat(1e6)}0]`), JSON_TYPE),
    'a hello of 64 MiB': async () => send(await subject.link(), 64 * MIB, 0),
    'a frame of 64 MiB': async () => send(await subject.greetedLink(helloOf(1)), 64 * MIB, 1),
    async 'a frame a million deep'() {
      // The bytes of the value give way to as many openings of an array, and a last item.
      const push = Buffer.from(await pushOf('marked'));
      const at = push.indexOf('marked') - 1;
      const frame = Buffer.concat([
        push.subarray(0, at),
        Buffer.alloc(1e6, 0x91),
        push.subarray(at),
      ]);
      return () => assert.rejects(receive(frame), /nested too deeply/);
    },
    'a frame that unpacks to 64 MiB'() {
      const frame = deflatedFrame(Buffer.alloc(64 * MIB));
      return () => assert.rejects(receive(frame), /maxInflatedBytes/);
    },
    'a datagram of 9 kB'() {
      const { host, port } = parseAddress(member.address!);
      const datagram = memberList(260);
      const dropped = () => member.stats().swim!.dropped.tooLarge;
      const before = dropped();
      return async () => {
        const socket = createSocket('udp4');
        socket.send(datagram, port, host);
        while (dropped() === before) await nextTurn();
        socket.close();
      };
    },
    'a configuration file of 64 MiB': () => read(textOf(64 * MIB), /too large/),
    'a configuration file 100,000 deep': () => read(`{"a":${nestedJson(100_000)}}`, /nested over/),
  };
}
