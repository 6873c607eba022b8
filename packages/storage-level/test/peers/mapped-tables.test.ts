import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFolder, open } from '../folders.js';

test('after a load, only the table with the checkpoint stays mapped into memory', async () => {
  const path = emptyFolder();
  const first = await open(path);
  // Each synced batch makes a table.
  await first.write({ a: 'one' }, { sync: true });
  await first.write({ b: 'two' }, { sync: true });
  await first.close();
  const { state } = await open(path);
  expect(state).toEqual({ a: 'one', b: 'two' });
  const mappings = readFileSync('/proc/self/maps', 'utf8').split('\n');
  expect(mappings.filter((line) => line.includes(path))).toHaveLength(1);
});
