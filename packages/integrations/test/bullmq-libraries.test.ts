import { once } from 'node:events';
import { createBullBoard } from '@bull-board/api';
import { BullMQAdapter } from '@bull-board/api/bullMQAdapter';
import { ExpressAdapter } from '@bull-board/express';
import {
  BullModule,
  getFlowProducerToken,
  getQueueToken,
  OnQueueEvent,
  Processor,
  QueueEventsHost,
  QueueEventsListener,
  WorkerHost,
} from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { setDefaultBackendFactory } from 'bullmq';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { startJobs } from './bullmq-classes.js';
import { serve } from './members.js';

const flow = {
  name: 'parent',
  queueName: 'mail',
  opts: { jobId: 'parent', attempts: 2 },
  children: [{ name: 'child', queueName: 'mail', opts: { jobId: 'child' } }],
};

test('a NestJS application adds jobs, runs them, hears of them, and closes', async () => {
  const { backend, queue } = await startJobs();
  setDefaultBackendFactory(backend);
  onTestFinished(() => setDefaultBackendFactory());
  const results = [];
  class Mailer extends WorkerHost {
    process = async ({ name }) => `sent ${name}`;
  }
  class Listener extends QueueEventsHost {
    onCompleted({ returnvalue }) {
      results.push(returnvalue);
    }
  }
  class Application {}
  // What the decorators would do.
  Processor('mail')(Mailer);
  QueueEventsListener('mail')(Listener);
  const { prototype } = Listener;
  OnQueueEvent('completed')(
    prototype,
    'onCompleted',
    Object.getOwnPropertyDescriptor(prototype, 'onCompleted'),
  );
  const imports = [
    BullModule.forRoot({ connection: {} }),
    BullModule.registerQueue({ name: 'mail' }),
    BullModule.registerFlowProducer({ name: 'flows' }),
  ];
  Module({ imports, providers: [Mailer, Listener] })(Application);

  const app = await NestFactory.createApplicationContext(Application, {
    logger: false,
    abortOnError: false,
  });
  await app.get(getQueueToken('mail')).add('welcome', {});
  await app.get(getFlowProducerToken('flows')).add(flow);
  await expect.poll(() => results).toEqual(['sent welcome', 'sent child', 'sent parent']);
  const before = await queue.getWorkersCount();
  await app.close();
  expect(await queue.getWorkersCount()).toBe(before - 1);
});

test('bull-board shows a queue, and acts on it', async () => {
  const { queue, flows, take } = await startJobs();
  const serverAdapter = new ExpressAdapter();
  createBullBoard({ queues: [new BullMQAdapter(queue)], serverAdapter });
  const url = await serve(express().use(serverAdapter.getRouter()));
  const call = async (path, method = 'GET') => {
    const response = await fetch(`${url}/api/${path}`, { method });
    const text = await response.text();
    expect(response.ok, text).toBe(true);
    return text && JSON.parse(text);
  };
  await flows.add(flow);
  await queue.upsertJobScheduler('daily', { pattern: '0 0 1 1 *' });
  const child = await take();
  await child.log('a row');
  await child.moveToFailed(new Error('no address'), 'token');

  const { queues } = await call('queues?activeQueue=mail&status=failed');
  expect(queues).toMatchObject([
    {
      counts: { failed: 1, 'waiting-children': 1, delayed: 1 },
      jobs: [{ id: 'child', failedReason: 'no address' }],
    },
  ]);
  expect(await call('queues/mail/child/logs')).toEqual(['a row']);
  expect(await call('queues/mail/child/flow')).toMatchObject({
    flowRoot: { id: 'parent', children: [{ id: 'child', state: 'failed' }] },
  });
  await call('queues/mail/retry/failed', 'PUT');
  await call('queues/mail/pause', 'PUT');
  expect([await child.getState(), await queue.isPaused()]).toEqual(['waiting', true]);
  await call('queues/mail/obliterate', 'PUT');
  expect(await queue.getJobs()).toEqual([]);
});

test.for([
  ['process', false],
  ['thread', true],
])('a processor runs in a sandboxed %s', async ([, useWorkerThreads]) => {
  const { queue, flows, workerOf, take } = await startJobs();
  await flows.add(flow);
  await (await take()).moveToCompleted('done', 'token', false);
  const worker = workerOf(new URL('bullmq-processor.js', import.meta.url), { useWorkerThreads });
  await once(worker, 'completed');
  expect(await queue.getJob('parent')).toMatchObject({
    data: { isSeen: true },
    progress: 50,
    failedReason: 'not yet',
    returnvalue: { 'bull:mail:child': 'done' },
  });
  expect((await queue.getJobLogs('parent')).logs).toEqual(['started', 'started']);
});
