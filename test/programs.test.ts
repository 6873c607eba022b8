import { expect, test } from 'vitest';
import { requireProgram } from './support/programs.js';

test('a program on the path is found', () => {
  expect(requireProgram('node', 'nodejs')).toMatch(/node$/);
});

test('a missing program fails the test that needs it, and says how to get it', () => {
  expect(() => requireProgram('no-such-program', 'its-package')).toThrow(
    /no-such-program.*apt-get install its-package/,
  );
});
