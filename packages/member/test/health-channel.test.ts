import { encodeValue } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect, test } from 'vitest';
import { MAX_DEATHS } from '../src/health/deaths.js';
import { decodeFrame, encodeFrame, MAX_FRAME_BYTES } from '../src/health/frames.js';
import { HealthChannel } from '../src/health/health-channel.js';

function linked(own = []) {
  const network = new SimulatedNetwork({ seed: 1 });
  const channel = new HealthChannel(network.host().clock, () => own);
  const sent = [];
  const link = channel.open({ peer: { id: 'peer' }, send: (it) => sent.push(decodeFrame(it)) });
  return { network, channel, sent, link };
}

test('it sends nothing while all is well, and each change once', async () => {
  const own = [];
  const { network, sent } = linked(own);
  await network.run(60_000);
  own.push('full');
  await network.run(60_000);
  own.pop();
  await network.run(60_000);
  expect(sent).toEqual([{ conditions: ['full'] }, { conditions: [] }]);
});

test('it ignores what a later release adds, and refuses garbage', () => {
  const { channel, link } = linked();
  link.receive(encodeValue({ conditions: ['later', 'full'], later: 1 }));
  for (const garbage of [Uint8Array.of(0xc1), encodeValue({ conditions: [], deaths: [{}] })]) {
    expect(() => link.receive(garbage)).toThrow(
      expect.objectContaining({ code: 'MALFORMED_FRAME' }),
    );
  }
  expect(channel.peerConditions()).toEqual([['peer', ['full']]]);
});

test('the longest list of deaths fits a frame, and a member keeps no more', () => {
  const { channel, link } = linked();
  for (const batch of ['a', 'b']) {
    const deaths = Array.from({ length: MAX_DEATHS }, (_, at) => {
      const label = `${batch}${at}`.padEnd(255, 'x');
      return { id: label, name: label, address: label, places: 10_000, agoMs: 3_000_000 };
    });
    const frame = encodeFrame({ deaths });
    expect(frame.length).toBeLessThan(MAX_FRAME_BYTES);
    link.receive(frame);
  }
  expect(channel.deaths.list()).toHaveLength(MAX_DEATHS);
});
