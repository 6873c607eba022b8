import { expect, test } from 'vitest';
import { cli, startMember, startNode } from '../../support/processes.js';
import { at, button, choose, confirm, start, textOf } from './page.js';

const run = (name, { address }, port = 0, flags = []) =>
  startMember(['--name', name, '--join', address, '--port', String(port), ...flags]);

export function outageTests(openTab) {
  test('it tells the truth while two voters without disks freeze, crash and restart', async () => {
    const { db, origin } = await start({ name: 'alpha', voters: 3 });
    const runVoter = (name, port?) => run(name, db, port, ['--voters', '3']);
    const voters = await Promise.all([runVoter('beta'), runVoter('gamma')]);
    const plain = await start({ name: 'plain', join: db.address });
    const sessions = db.createSessionMap('sessions', { ttl: 3_600_000 });
    for (const key of ['first', 'second']) sessions.set(key, {});
    const { page, faults } = await openTab(at(origin, { kind: 'session-map', name: 'sessions' }));
    const { page: plainPage } = await openTab(plain.origin);
    await textOf(page, '#quorum').toMatch(/^3 of 3 voters, led by/);
    await choose(page, 'first');
    await confirm(page, 'Delete session');
    await textOf(page, '#deleted').toMatch(/confirmed by beta \S+, gamma \S+, plain \S+\.$/);

    for (const { child } of voters) child.kill('SIGSTOP');
    const isLost = /^Failing alpha \S+ has no majority: it reaches 1 of 3 voters/;
    await textOf(page, '#health').toMatch(isLost);
    await textOf(page, '#quorum').toBe('1 of 3 voters, majority lost');
    await textOf(plainPage, '#health').toMatch(isLost);
    await choose(page, 'second');
    await confirm(page, 'Delete session');
    await textOf(page, '#delete-fault').toMatch(/by plain \S+\. Not confirmed by beta \S+, gamma /);
    await button(page, 'Close').click();

    await Promise.all(voters.map(({ kill }) => kill('SIGKILL')));
    await Promise.all([runVoter('beta', voters[0].port), runVoter('gamma', voters[1].port)]);
    for (const tab of [page, plainPage]) {
      await textOf(tab, '#findings li:first-child').toMatch(/cannot return.*beta.*gamma/);
    }
    const [, command] = /"uncorded (recover .*?)"/.exec(await page.innerText('#findings'));
    expect(await startNode([cli, ...command.split(' '), '--yes']).ended).toMatchObject({ code: 0 });
    for (const tab of [page, plainPage]) await textOf(tab, '#health').toMatch(/^Healthy/);
    expect(faults).toEqual([]);
  }, 120_000);

  test('a dead member keeps its row and its lease after the list has dropped it', async () => {
    const { db, origin } = await start({ name: 'alpha', voters: 1, swim: { forgetAfterMs: 3000 } });
    const beta = await run('beta', db, 0, ['--voters', '1']);
    expect(db.quorum().voters).toEqual([db.id]);
    await beta.post('/v1/leases/nightly?ttl=10m');
    await beta.kill('SIGKILL');
    await expect.poll(() => db.members()).toHaveLength(1);
    const { page } = await openTab(origin);
    await textOf(page, '#members tr:has-text("beta")').toMatch(/dead/);
    await textOf(page, '#leases').toMatch(/beta \(dead\)/);
  });

  test('a member that was killed, restarted and stopped has left', async () => {
    const { db, origin } = await start();
    const { port, kill } = await run('beta', db);
    await kill('SIGKILL');
    await expect.poll(() => db.stats().members.dead).toBe(1);
    await (await run('beta', db, port)).kill('SIGTERM');
    const { page } = await openTab(origin);
    await textOf(page, '#member-counts').toBe('1 alive, 1 left');
  });
}
