import assert from 'node:assert/strict';
import { createSwim, nativeCodec, tarantoolCodec } from '@uncorded/swim';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { type Target, takesAllOrNone } from '../target.js';

const idOf = (n: number) => `00000000-0000-4000-8000-00000000000${n}`;
const addressOf = (n: number) => `127.0.0.${n}:8199`;
const context = { cluster: 'uncorded', address: addressOf(2) };
const incarnation = { generation: 1_700_000_000_000_000, version: 3 };

const record = (n: number, status: string, more = {}) => ({
  ...{ id: idOf(n), address: addressOf(n), status, payload: undefined },
  ...incarnation,
  ...more,
});
const records = [
  record(2, 'alive', { payload: Buffer.from('tags') }),
  record(1, 'suspect', { accusers: [idOf(2), idOf(3)] }),
  record(3, 'alive', { payload: Buffer.alloc(0) }),
  record(4, 'dead'),
  record(5, 'left'),
];
const ping = { type: 'ping', ...incarnation, sequence: 7, target: idOf(1) };
const packets = [
  { probe: ping, listHash: 12_345, news: records.slice(0, 2), sample: records.slice(2) },
  { probe: { type: 'ack', ...incarnation, sequence: 0 }, sample: records },
  { probe: ping, route: { source: addressOf(2), destination: addressOf(3), forwarded: false } },
  { quit: incarnation, receipt: 7 },
  { broadcasts: [{ from: idOf(2), run: 9, serial: 1, data: Buffer.from('news') }] },
].map((fields) => ({ sender: idOf(2), news: [], sample: [], ...fields }));

/** A member that hears only what the test hands it, and whose datagrams go nowhere. */
async function loneMember(codec = nativeCodec()) {
  const network = new SimulatedNetwork({ seed: 1 });
  const { clock, random, address } = network.host(addressOf(1));
  let receive: (bytes: Uint8Array, from: string) => void;
  const transport = {
    async bind(receiver) {
      receive = receiver;
      const send = (bytes) => assert.ok(bytes.length <= 1400, 'It sent too large a datagram.');
      return { address, maxDatagramBytes: 1400, send, async close() {} };
    },
  };
  const swim = await createSwim({ id: idOf(1), transport, codec, clock, random });
  return { network, swim, receive };
}

/** What a member has taken in, it must be able to act on and to pass on. */
async function goesOn({ network, swim }) {
  await network.run(1000);
  const list = nativeCodec().open(context).decode(swim.exportMembers());
  assert.equal(typeof list, 'object', 'Its own member list is no longer valid.');
  await swim.close();
}

const datagrams = (name: string, codec): Target => ({
  name,
  quickCases: 400,
  prepare() {
    const format = codec.open(context);
    return {
      samples: packets.map((packet) => Buffer.from(format.encode(packet))),
      async feed(input) {
        const packet = format.decode(input);
        const isTaken = typeof packet === 'object';
        const member = await loneMember(codec);
        const before = member.swim.exportMembers();
        member.receive(input, addressOf(2));
        if (isTaken) await goesOn(member);
        else {
          assert.match(packet, /^(malformed|otherVersion|otherCluster)$/);
          assert.deepEqual(member.swim.exportMembers(), before);
        }
        return isTaken;
      },
    };
  },
});

export const swimTargets: Target[] = [
  datagrams('native datagrams', nativeCodec()),
  datagrams('Tarantool datagrams', tarantoolCodec()),
  {
    name: 'member lists',
    quickCases: 300,
    prepare: () => ({
      samples: [records, records.slice(0, 1)].map((sample) =>
        Buffer.from(
          nativeCodec()
            .open(context)
            .encode({ sender: idOf(2), news: [], sample }),
        ),
      ),
      async feed(input) {
        const member = await loneMember();
        const isTaken = takesAllOrNone(
          () => member.swim.importMembers(input),
          ['MALFORMED'],
          () => member.swim.exportMembers(),
        );
        if (isTaken) await goesOn(member);
        return isTaken;
      },
    }),
  },
];
