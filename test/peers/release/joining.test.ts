import { createServer } from '@uncorded/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePorts } from '../../support/processes.js';
import { agreed, linked, startVersion } from '../../support/versions.js';

async function newRange() {
  const first = await freePorts(4);
  return `${first}-${first + 3}`;
}

test('on a range, released members state no application, and join those that do', async () => {
  const port = await newRange();
  const members = [];
  for (const version of ['released', 'current', 'released'] as const) {
    members.push(await startVersion(version, { port }));
    await members.at(-1).run((db) => db.createMap('workers').set(db.id, true));
  }
  await linked(members);
  await agreed(members);
  expect(await members[1].run((db) => db.createMap('workers').size)).toBe(3);
});

test('a secret that the released members ignored stops a new one, until it is turned off', async () => {
  const port = await newRange();
  const old = await startVersion('released', { port });
  await old.run((db) => db.createMap('m').set('k', 1));
  vi.stubEnv('UNCORDED_SECRET', 's'.repeat(32));
  onTestFinished(() => void vi.unstubAllEnvs());
  function start(options = {}) {
    const db = createServer({ host: '127.0.0.1', port, log: false, ...options });
    onTestFinished(() => db.close());
    return db;
  }
  await expect(start().ready).rejects.toThrow('secret: false');
  const db = start({ secret: false });
  await db.ready;
  expect(db.createMap('m').get('k')).toBe(1);
  await old.close();
});
