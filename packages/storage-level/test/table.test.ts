import { expect, test } from 'vitest';
import { hasDamagedBlock } from '../src/table.js';
import { tableWithIndex } from './tables.js';

const RESTARTS = '0000000001000000';
const isDamaged = (hex) => hasDamagedBlock(tableWithIndex(Buffer.from(hex, 'hex')));

test('an index that lists a sound block passes', () => {
  expect(isDamaged(`0001026b0004${RESTARTS}`)).toBe(false);
});

test.each([
  ['is too short for its count of restarts', '4849cb'],
  ['has more restarts than bytes', '0001026b0004ffffffff'],
  ['has an offset without end', `0001026b${'80'.repeat(200)}0004${RESTARTS}`],
])('an index whose checksum holds is still damage if it %s', (_, hex) => {
  expect(isDamaged(hex)).toBe(true);
});
