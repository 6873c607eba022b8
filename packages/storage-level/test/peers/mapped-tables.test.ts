import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFolder, open } from '../folders.js';

test('no table stays mapped into memory after a load', async () => {
  const path = emptyFolder();
  const first = await open(path);
  await first.write({ key: 'value' }, { sync: true });
  await first.close();
  const { state } = await open(path);
  expect(state).toEqual({ key: 'value' });
  const mappings = readFileSync('/proc/self/maps', 'utf8').split('\n');
  expect(mappings.filter((line) => line.includes(path))).toEqual([]);
});
