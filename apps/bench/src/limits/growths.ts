import assert from 'node:assert/strict';
import type { Action } from './cost.js';
import {
  deflatedFrame,
  KIB,
  MIB,
  memberList,
  nestedJson,
  objectsOf,
  pushOf,
  swimFormat,
  textOf,
} from './inputs.js';
import { helloOf, receive, type Subject } from './subject.js';

type Prepare = (tenths: number) => Action | Promise<Action>;

/** Each makes so many tenths of the input that it names, and gives the call that takes it in. */
export function growths(subject: Subject): Record<string, Prepare> {
  const { map } = subject;
  const write = (value: unknown, key = 'key') => {
    return () => {
      map.set(key, value);
      assert.notEqual(map.get(key), undefined);
    };
  };
  const put = (body: Buffer, type: string) => {
    return async () => assert.match(await subject.put(body, type), /^20/);
  };
  const json = (text: string) => put(Buffer.from(text), 'application/json');
  const frame = (bytes: Uint8Array) => () => receive(bytes);
  const read = (content: string) => {
    const action = subject.configuration(content);
    return () => assert.throws(action, /Invalid option "port"/);
  };
  const keys = (count: number) => Array.from({ length: count }, (_, index) => `key${index}`);

  return {
    'A key of 8,000 bytes': (n) => write(1, textOf(n * 800)),
    'A string of 15 MiB': (n) => write(textOf(n * 1.5 * MIB)),
    'A value of 400,000 objects': (n) => write(objectsOf(n * 40_000)),
    'A value 120 deep': (n) => write(JSON.parse(nestedJson(n * 12))),
    'An HTTP body of 15 MiB': (n) => put(Buffer.alloc(n * 1.5 * MIB), 'application/octet-stream'),
    'A JSON body of 300,000 objects': (n) => json(JSON.stringify(objectsOf(n * 30_000))),
    'A frame of 400,000 objects': async (n) => frame(await pushOf(objectsOf(n * 40_000))),
    'A frame that unpacks to 120 KiB': async (n) =>
      frame(deflatedFrame(await pushOf(textOf(n * 12 * KIB)))),
    'A hello with 9,000 members'(n) {
      const hello = helloOf(n * 900);
      return async () => void (await subject.greetedLink(hello)).destroy();
    },
    'A datagram with 40 members'(n) {
      const datagram = memberList(n * 4);
      return () => assert.equal(typeof swimFormat.decode(datagram), 'object');
    },
    'A JSON file of 20,000 keys': (n) => read(`{"${keys(n * 2000).join('":1,"')}":1}`),
    'An INI file of 20,000 keys': (n) => read(keys(n * 2000).join('=1\n')),
  };
}
