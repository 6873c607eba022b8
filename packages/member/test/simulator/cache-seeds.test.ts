import { expect, onTestFinished, test, vi } from 'vitest';
import { Entries } from '../../../store/src/caches/entries.js';
import { EvictionOrder } from '../../../store/src/caches/eviction-order.js';
import { Markers } from '../../../store/src/caches/markers.js';
import { simulateCaches } from './caches.js';

const { SEED, SEEDS = '20' } = process.env;
const seeds = SEED ? [Number(SEED)] : Array.from({ length: Number(SEEDS) }, (_, n) => n + 1);

test.each(seeds)('caches keep their rules with seed %i', async (seed) => {
  expect(await simulateCaches(seed)).toBeUndefined();
});

async function firstViolation() {
  onTestFinished(() => vi.restoreAllMocks());
  for (let seed = 1; seed <= 20; seed++) {
    const violation = await simulateCaches(seed);
    if (violation) return violation;
  }
  return 'none';
}

test('the simulator catches a computation that outlives a delete', async () => {
  vi.spyOn(Markers.prototype, 'beat').mockReturnValue(false);
  expect(await firstViolation()).toMatch(/^no value shows/);
});

test('the simulator catches a tag that is not invalidated', async () => {
  vi.spyOn(Entries.prototype, 'invalidate').mockReturnValue(undefined);
  expect(await firstViolation()).toMatch(/^no value shows/);
});

test('the simulator catches a marker that is dropped with no floor', async () => {
  const { added } = Markers.prototype;
  vi.spyOn(Markers.prototype, 'added').mockImplementation(function (record, invalidation) {
    return !invalidation.lastDot && added.call(this, record, invalidation);
  });
  expect(await firstViolation()).toMatch(/^no value shows/);
});

test('the simulator catches a cache that outgrows its bound', async () => {
  vi.spyOn(EvictionOrder.prototype, 'victim', 'get').mockReturnValue(undefined);
  expect(await firstViolation()).toMatch(/^a cache stays within/);
});
