import { expect, onTestFinished, test, vi } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { parseOptions } from '../../src/options.js';

test('keygen prints a new secret each time, which a member takes', async () => {
  const print = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => print.mockRestore());
  for (let count = 0; count < 2; count++) {
    await createProgram({ version: '0', script: '' }).parseAsync(['keygen'], { from: 'user' });
  }
  const [first, second] = print.mock.calls.flat();
  expect(first).toMatch(/^[0-9a-f]{64}$/);
  expect(second).not.toBe(first);
  expect(parseOptions({ secret: first }).secrets).toEqual([first]);
});
