import { describe, expect, test } from 'vitest';
import {
  agreed,
  newDataDir,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';
import { logIn, open, renew, revoke, settled, view } from './new-kinds.js';
import { contentsOf, fill, filled } from './sample.js';

const join = (db, seed) => db.join(seed);

/** Fails every connection that this process makes to one address, as a firewall would. */
function block(_, address) {
  const { prototype } = process.getBuiltinModule('node:net').Socket;
  const { connect } = prototype;
  prototype.connect = function (...args) {
    const [{ host, port }] = args.flat();
    if (`${host}:${port}` !== address) return connect.apply(this, args);
    process.nextTick(() => this.destroy(new Error('blocked')));
    return this;
  };
}

async function startCurrent(options = {}) {
  const member = await startVersion('current', options);
  await member.run(open);
  return member;
}

/** Two current members that cannot link, and make conflicting changes. The relay is their only path. */
async function conflictAcross(relay, options = {}, dataDir = undefined) {
  const [a, b] = await Promise.all([startCurrent({ ...options, dataDir }), startCurrent(options)]);
  await Promise.all([a.run(block, b.address), b.run(block, a.address)]);
  await a.run(logIn);
  for (const member of [a, b]) await member.run(join, relay.address);
  await agreed([a, relay, b]);

  // While the relay is stopped, neither can hear of the other's changes.
  process.kill(relay.pid, 'SIGSTOP');
  await a.run(revoke);
  await b.run(renew);
  process.kill(relay.pid, 'SIGCONT');

  for (const { run } of [a, b]) await expect.poll(() => run(view)).toEqual(settled);
  await agreed([a, relay, b]);
  for (const { run } of [a, b]) {
    expect(await run(view)).toEqual(settled);
    expect(await run((db) => db.stats().links.open)).toBe(1);
  }
  return [a, b];
}

describe.each(withAndWithoutSecret)('%s', (_, options) => {
  test('a released member relays sessions, deletes and counts, and keeps its own maps', async () => {
    const relay = await startVersion('released', options);
    await relay.run((db) => db.createMap('sessions').set('ended', 'of the old map'));
    const members = await conflictAcross(relay, options);

    for (const { run } of [relay, ...members]) {
      expect(await run((db) => [...db.createMap('sessions').entries()])).toEqual([
        ['ended', 'of the old map'],
      ]);
    }
    for (const member of [...members, relay]) await member.close();
  });

  test('messages pass between current members, and cost a released one no link', async () => {
    const members = await startCluster(['released', 'current', 'current'], options);
    const [old, publisher, subscriber] = members;
    const linksOf = (db) => db.stats().links;
    const { opened } = await old.run(linksOf);
    await subscriber.run((db) => {
      globalThis.heard = [];
      db.subscribe('news', (message) => heard.push(message), { onGap: () => heard.push('gap') });
      return db.flush({ peers: 'all', timeout: 30_000 });
    });
    const messages = Array.from({ length: 1000 }, (_, index) => index);
    await publisher.run((db, messages) => {
      for (const message of messages) db.publish('news', message);
      db.createMap('flags').set('published', true);
      return db.flush({ peers: 'all', timeout: 30_000 });
    }, messages);

    await expect.poll(() => subscriber.run(() => heard)).toEqual(messages);
    expect(await old.run((db) => db.createMap('flags').get('published'))).toBe(true);
    expect(opened).toBeGreaterThanOrEqual(2);
    expect(await old.run(linksOf)).toMatchObject({ open: 2, opened });
    for (const member of members.toReversed()) await member.close();
  });
});

test("what a released member relayed and stored opens in today's code", async () => {
  const dataDir = newDataDir();
  const relay = await startVersion('released', { dataDir });
  for (const member of [...(await conflictAcross(relay)), relay]) await member.close();

  const upgraded = await startCurrent({ dataDir });
  expect(await upgraded.run(view)).toEqual(settled);
  expect(await upgraded.run(() => sessions.set('ended', { user: 'ann' }))).toBe(false);
  expect(await upgraded.run(() => attempts.increment('ann').count)).toBe(11);
  await upgraded.close();
});

test("a rollback opens today's folder, and keeps the new kinds for the next upgrade", async () => {
  const dataDir = newDataDir();
  const relay = await startVersion('released');
  const members = await conflictAcross(relay, {}, dataDir);
  await members[0].run(fill);
  for (const member of [...members, relay]) await member.close();

  const rolledBack = await startVersion('released', { dataDir });
  expect(await rolledBack.run(contentsOf)).toEqual(filled);
  const newcomer = await startCurrent({ join: rolledBack.address });
  expect(await newcomer.run(view)).toEqual(settled);
  await newcomer.run(() => attempts.increment('ann'));
  await agreed([rolledBack, newcomer]);
  for (const member of [newcomer, rolledBack]) await member.close();

  const upgraded = await startCurrent({ dataDir });
  expect(await upgraded.run(view)).toEqual({ ...settled, counts: { ann: 11, bob: 1 } });
  await upgraded.close();
});
