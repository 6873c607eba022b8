import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { machine } from '../../../packages/atomic/src/machine.js';
import { simulateGroup } from '../../../packages/atomic/test/group.js';
import { readFrame as read, writeFrame } from '../../../packages/group/src/wire/frames.js';
import { Disk } from '../../../packages/member/test/cluster.js';
import { refused, type Target, takesAllOrNone } from '../target.js';

const readFrame = (bytes) => read(bytes, machine);

const kindOf = ({ type, message, status }) =>
  [type, message?.type, message?.entries?.length > 0, !!message?.chunk, !!status?.log].join();

/** A group founds itself, serves every kind of call, and gives a seat to a newcomer. */
async function play(onFrame) {
  const group = await simulateGroup({ size: 0, disks: true });
  const { network, add, crash } = group;
  const addTapped = () => {
    const member = add();
    const open = member.atomic.open.bind(member.atomic);
    member.atomic.open = (sender) => {
      const receiver = open(sender);
      const receive = (bytes) => receiver.receive(onFrame(bytes) ?? bytes);
      return { ...receiver, receive };
    };
    return member;
  };
  const members = [addTapped(), addTapped(), addTapped()];
  await network.run(300);
  for (const { keys, acquireLease, sync } of members) {
    const calls = [keys.set('k', 'Åsa', { ttl: 9000 }), keys.increment('n'), keys.page()];
    for (const call of [...calls, keys.take('k'), acquireLease('job'), sync()])
      call.catch(() => {});
  }
  await network.run(200);
  addTapped();
  crash(members[0]);
  await network.run(1500);
  return group;
}

/** The first frame of each kind, and how many frames came before it. */
async function recordFrames() {
  const firsts = new Map();
  let position = 0;
  await play((bytes) => {
    const kind = kindOf(readFrame(bytes));
    if (!firsts.has(kind)) firsts.set(kind, { position, bytes: Buffer.from(bytes) });
    position++;
  });
  assert.ok(firsts.size >= 15, `The group sent only ${[...firsts.keys()].join(' ')}.`);
  return [...firsts.values()];
}

const isFrame = (input) => takesAllOrNone(() => readFrame(input), ['MALFORMED_FRAME']);

export const atomicTargets: Target[] = [
  {
    name: "the atomic tier's frames",
    quickCases: 1000,
    prepare: async () => ({
      samples: (await recordFrames()).map(({ bytes }) => bytes),
      feed(input) {
        const frame = isFrame(input) && readFrame(input);
        if (frame) assert.deepEqual(readFrame(writeFrame(frame)), frame, 'It cannot be passed on.');
        return Boolean(frame);
      },
    }),
  },
  {
    name: 'a voter in a simulated group',
    quickCases: 60,
    async prepare() {
      const frames = await recordFrames();
      return {
        samples: frames.map(({ bytes }) => bytes),
        // A frame that is still valid may say anything. It must not make a member throw, now or later.
        async feed(input, { sample }) {
          if (!isFrame(input)) return false;
          if (input.equals(frames[sample].bytes)) return true;
          let position = 0;
          const { running } = await play(() =>
            position++ === frames[sample].position ? input : undefined,
          );
          const lines = running().flatMap(({ log }) => log.lines);
          assert.deepEqual(
            lines.filter(({ err }) => err),
            [],
          );
          return true;
        },
      };
    },
  },
  {
    name: "the atomic tier's log",
    quickCases: 150,
    prepare() {
      const fixture = '../../../packages/atomic/test/fixtures/disk-1.json';
      const stored = Object.entries(
        JSON.parse(readFileSync(new URL(fixture, import.meta.url))),
      ).map(([key, base64]) => [key, Buffer.from(base64, 'base64')]);
      return {
        samples: stored.map(([, bytes]) => bytes),
        async feed(input, { sample }) {
          const { add, settle, network } = await simulateGroup({ size: 0, voters: 1 });
          const disk = new Disk();
          disk.entries = new Map(stored).set(stored[sample][0], input);
          try {
            await settle(add({ disks: [new Disk(), disk] }).ready);
          } catch (error) {
            assert.deepEqual(disk.batches, [], 'A log that was refused was written to.');
            return refused(error, 'STORAGE_DAMAGED', 'STORAGE_TOO_NEW');
          }
          await network.run(200);
          return true;
        },
      };
    },
  },
];
