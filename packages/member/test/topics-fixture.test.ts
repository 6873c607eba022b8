// The frames of the features `topics` and `topic-prefixes`. Every later release must still read and
// write these bytes.

import { readFileSync } from 'node:fs';
import { encoding } from '@uncorded/store';
import { expect, test } from 'vitest';
import { channelNumbers } from '../src/channels/numbers.js';
import { FrameWriter, readSteps, Step } from '../src/topics/frames.js';

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
const { channel, frames: topicFrames } = fixture('topics-1');
const frames = [...topicFrames, ...fixture('topic-prefixes-1').frames];

test('the fixture has the channel, and every kind of step', () => {
  const names = new Set(frames.flatMap(({ steps }) => steps.map(([name]) => name))).add('topic');
  expect([channel, names]).toEqual([channelNumbers.topics, new Set(Object.keys(Step))]);
});

test.each(frames)('$hex is read, and written again', ({ hex, steps }) => {
  const read = readSteps(Buffer.from(hex, 'hex'));
  expect(
    read.map(({ code, topic, encoded }) => [code, topic, encoded && encoding.decode(encoded)]),
  ).toEqual(steps.map(([name, topic, message = '']) => [Step[name], topic, message]));

  const writer = new FrameWriter();
  for (const { code, topic, encoded } of read) writer.add(code, topic, encoded || undefined);
  expect(Buffer.from(writer.take()).toString('hex')).toBe(hex);
});
