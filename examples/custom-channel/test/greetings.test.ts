import { expect, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';

test('the two peers with the channel greet each other, and the third links without it', async () => {
  const { code, stdout } = await startNode(['examples/custom-channel/dist/demo.js']).ended;
  expect(stdout.trim().split('\n').sort()).toEqual([
    'a to b: good morning',
    'b has greetings: true',
    'b to a: good evening',
    'old has greetings: false',
  ]);
  expect(code).toBe(0);
});
