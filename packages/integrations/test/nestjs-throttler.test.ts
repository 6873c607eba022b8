import 'reflect-metadata';
import { Controller, Get, Module } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import { ThrottlerGuard, ThrottlerModule, ThrottlerStorageService } from '@nestjs/throttler';
import { throttlerStorage } from '@uncorded/integrations/nestjs-throttler';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startInStep } from './limiter-clocks.js';
import { startMembers } from './members.js';

async function startSite(storage, throttlers) {
  class Site {
    home() {}
  }
  Get()(Site.prototype, 'home', Object.getOwnPropertyDescriptor(Site.prototype, 'home'));
  Controller()(Site);
  class App {}
  Module({
    imports: [ThrottlerModule.forRoot({ storage, throttlers })],
    controllers: [Site],
    providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
  })(App);
  const app = await NestFactory.create(App, { logger: false, forceCloseConnections: true });
  onTestFinished(() => app.close());
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

describe.each([{}, { voters: 3 }])('with %j', (options) => {
  test('three Nest applications let exactly 5 of 30 requests pass, and then block', async () => {
    const throttlers = [{ ttl: 600_000, limit: 5, blockDuration: 3_600_000 }];
    const members = await startMembers(options);
    const urls = await Promise.all(
      members.map((db) => startSite(throttlerStorage(db), throttlers)),
    );
    const responses = await Promise.all(Array.from({ length: 30 }, (_, at) => fetch(urls[at % 3])));
    const headers = (status, name) =>
      responses.filter((it) => it.status === status).map((it) => Number(it.headers.get(name)));
    expect(headers(200, 'x-ratelimit-remaining').sort()).toEqual([0, 1, 2, 3, 4]);
    expect(headers(429, 'retry-after').filter((it) => it > 3500)).toHaveLength(25);
  });

  test.each([
    { limit: 3, blockDuration: 10_000 },
    { limit: 3, blockDuration: 25_000 },
    { limit: 3, blockDuration: 2000 },
    { limit: 3, blockDuration: 0 },
    { limit: 0, blockDuration: 10_000 },
  ])('it decides as the in-memory storage does, for %j', async ({ limit, blockDuration }) => {
    const { dbs, advance, wait } = await startInStep(options);
    const reference = new ThrottlerStorageService();
    onTestFinished(() => reference.onApplicationShutdown());
    const storages = dbs.map((db) => throttlerStorage(db));
    const step = fc.tuple(
      fc.nat(2),
      fc.constantFrom('ann', 'bob'),
      fc.constantFrom(0, 0, 0, 730, 4070),
    );
    const outcomes = new Set();
    for (const [place, key, waitMs] of fc.sample(step, { seed: 1, numRuns: 150 })) {
      await advance(waitMs);
      const call = (storage) => storage.increment(key, 10_000, limit, blockDuration, 'default');
      const { totalHits, isBlocked, timeToBlockExpire } = await call(reference);
      const ours = await wait(call(storages[place]));
      expect(ours).toMatchObject(
        isBlocked ? { isBlocked, timeToBlockExpire } : { isBlocked, totalHits },
      );
      outcomes.add(isBlocked);
    }
    expect(outcomes.size).toBe(limit > 0 ? 2 : 1);
  });
});

test('names and throttlers count apart', async () => {
  const [db] = await startMembers({}, 1);
  const hits = await Promise.all([
    throttlerStorage(db).increment('ann', 60_000, 1, 0, 'short'),
    throttlerStorage(db).increment('ann', 60_000, 1, 0, 'long'),
    throttlerStorage(db, { name: 'admin' }).increment('ann', 60_000, 1, 0, 'short'),
  ]);
  expect(hits).toEqual(
    Array(3).fill({ totalHits: 1, timeToExpire: 60, isBlocked: false, timeToBlockExpire: 0 }),
  );
});

test('a throttler that gives no limit is told to upgrade', async () => {
  const [db] = await startMembers({}, 1);
  await expect(throttlerStorage(db).increment('ann', 60_000)).rejects.toThrow('version 6');
});
