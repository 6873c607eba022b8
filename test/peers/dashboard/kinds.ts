import { expect, onTestFinished, test } from 'vitest';
import { bullOn, fillQueues } from '../../../packages/integrations/test/jobs/sample-queues.js';
import { at, button, choose, confirm, keysOf, start, textOf } from './page.js';

export function kindTests(openTab) {
  test('it shows leases with their holders, the rates of topics, and presence', async () => {
    const { db, origin } = await start({ name: 'alpha', voters: 1 });
    const { db: beta } = await start({ name: 'beta', voters: 1, join: db.address });
    const lease = await beta.acquireLease('nightly');
    db.subscribe('prices', () => {});
    db.publish('idle', 1);
    beta.createPresence('online').track('ann');
    const publishing = setInterval(() => beta.publish('prices', 1), 20);
    onTestFinished(() => clearInterval(publishing));
    const { page, faults } = await openTab(origin);

    const leader = db.members().find(({ id }) => id === beta.quorum().leader);
    await textOf(page, '#quorum').toBe(`1 of 1 voters, led by ${leader.name}`);
    await textOf(page, '#leases').toMatch(
      new RegExp(`^nightly\\s+fence ${lease.fence}\\s+beta\\s+\\d+ s$`),
    );
    await textOf(page, '#topics').toMatch(/^prices\s+0\s+[1-5]\d\s+1\s+idle\s+0\s+0\s+0$/);
    await textOf(page, '#presence').toMatch(/^online\s+1$/);
    await lease.release();
    await textOf(page, '#leases-note').toBe('No lease is held.');
    expect(faults).toEqual([]);
  });

  test("it shows each queue's counts, and its name as text", async () => {
    const { db, origin } = await start({ voters: 1 });
    const bull = bullOn(db);
    await fillQueues(bull);
    await bull.queue('<b>bold').add('job', {});
    const { page, faults } = await openTab(origin);

    await textOf(page, '#queues').toMatch(
      /^bull:<b>bold\s+1(\s+0){5}\s+bull:mail\s+2(\s+1){5}\s+bull:parts.*bull:timers\s+paused/s,
    );
    expect(faults).toEqual([]);
  });

  test('sessions, counts, entries and atomic keys are shown, and deleted once confirmed', async () => {
    const { db, origin } = await start({ voters: 1 });
    // One name for all, so that a delete in the wrong kind would show.
    const sessions = db.createSessionMap('x', { ttl: 3_600_000 });
    const counters = db.createCounters('x', { window: Infinity });
    const atomic = db.createAtomicMap('x');
    const set = db.createSet('x');
    sessions.set('k', { user: 'ada' });
    for (let n = 1; n <= 30; n++) counters.increment(`ip${n}`, n);
    set.add('code', { id: 'k' });
    const { version } = await atomic.set('k', 'first');
    const { page, faults } = await openTab(origin);

    await button(page, 'x session map').click();
    await choose(page, 'k');
    await textOf(page, '#value-pane').toMatch(/in (60|59) min.*"user": "ada"/s);
    await button(page, 'Delete session').click();
    await button(page, 'Cancel').click();
    expect(sessions.has('k')).toBe(true);
    await confirm(page, 'Delete session');
    await textOf(page, '#value-note').toMatch(/session was deleted/);
    expect([sessions.isDeleted('k'), set.size]).toEqual([true, 1]);

    await button(page, 'x counters').click();
    await keysOf(page).toEqual(Array.from({ length: 20 }, (_, n) => `ip${30 - n}`));
    await choose(page, 'ip30');
    await textOf(page, '#value pre').toBe('30');
    await confirm(page, 'Reset count');
    await textOf(page, '#keys li:first-child').toMatch(/^ip29\s+29$/);
    expect(counters.get('ip30').count).toBe(0);

    await button(page, 'x set').click();
    await choose(page, 'k');
    await confirm(page, 'Delete entry');
    await keysOf(page).toEqual([]);
    expect(set.size).toBe(0);

    await button(page, 'x atomic').click();
    await choose(page, 'k');
    await textOf(page, '#value-pane').toMatch(new RegExp(`Version\\s+${version}\\s.*"first"`, 's'));
    await button(page, 'Delete key').click();
    await atomic.set('k', 'second');
    await page.locator('#confirm').click();
    await textOf(page, '#delete-fault').toMatch(/changed meanwhile/);
    await button(page, 'Close').click();
    await textOf(page, '#value pre').toBe('"second"');
    await confirm(page, 'Delete key');
    await textOf(page, '#value-note').toMatch(/not here/);
    expect(await atomic.get('k')).toBeUndefined();
    expect(faults).toEqual([]);
  });

  test('atomic writes count in the chart, and many leases have a total', async () => {
    const { db, origin } = await start({ voters: 1 });
    const { page } = await openTab(origin);
    await textOf(page, '[aria-label=Writes] strong').toBe('0');
    const map = db.createAtomicMap('m');
    await Promise.all(Array.from({ length: 100 }, (_, n) => map.set(`${n}`, n)));
    await textOf(page, '[aria-label=Writes]').toMatch(/peak [1-9]/);
    for (let n = 0; n < 12; n++) await db.acquireLease(`lease-${n}`);
    await textOf(page, '#leases-note').toBe('12 leases in all.');
  });

  test('each window of counters can be reached, and reset', async () => {
    const [{ db, origin }, other] = await Promise.all([start(), start()]);
    db.createCounters('hits', { window: Infinity }).increment('here', 1);
    const theirs = other.db.createCounters('hits', { window: 1000 * 86_400_000 });
    theirs.increment('there', 2);
    await db.join(other.db.address);
    const { page } = await openTab(at(origin, { kind: 'counters', name: 'hits' }));
    await keysOf(page).toEqual(['here']);
    await button(page, 'Each 1000 d').click();
    await choose(page, 'there');
    await page.reload();
    await textOf(page, '#value pre').toBe('2');
    await confirm(page, 'Reset count');
    await expect.poll(() => theirs.get('there').count).toBe(0);
    await button(page, 'Never reset').click();
    await keysOf(page).toEqual(['here']);
  });

  test("it shows a limiter's exact rule, and a look into a cache is no hit", async () => {
    const { db, origin } = await start();
    const limiter = db.createLimiter('logins', { limit: 1, window: 1500 });
    await Promise.all([limiter.consume('a'), limiter.consume('a')]);
    const cache = db.createCache('pages');
    cache.set('home', 'Hello');
    const { page } = await openTab(at(origin, { kind: 'cache', name: 'pages', key: 'home' }));
    await textOf(page, '#limiters').toMatch(/^logins\s+1 in 1500 ms, sliding-window\s+1\s+1$/);
    await textOf(page, '#value pre').toBe('"Hello"');
    await confirm(page, 'Delete key');
    await textOf(page, '#value-note').toMatch(/not here/);
    expect(cache.stats()).toMatchObject({ hits: 0, misses: 0, size: 0 });
  });
}
