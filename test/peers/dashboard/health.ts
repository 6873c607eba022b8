import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createNetwork } from '../../support/namespaces.js';
import { startMember } from '../../support/processes.js';
import { requireProgram } from '../../support/programs.js';
import { at, behindProxy, phone, start, textOf } from './page.js';

const inFiveSeconds = { timeout: 5000, interval: 100 };

/** Whatever comes first on the page, and not an element that is meant to. */
const firstLine = (page, options = {}) =>
  expect.poll(() => page.evaluate('document.body.innerText.split("\\n")[0]'), options);

/** The browser has no route into a namespace, but a Unix socket is in none. */
const RELAY = `
  const { connect, createServer } = require('node:net');
  const [path, host] = process.argv.slice(1);
  createServer((near) => require('node:stream').pipeline(near, connect(8199, host), near, () => {}))
    .listen(path, () => console.log('listening'));`;

/** Three voters with the default timing, each on a host and a disk of its own. */
async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const network = createNetwork();
  const hosts = Object.fromEntries(['alpha', 'beta', 'gamma'].map((it) => [it, network.addHost()]));
  const flags = ['--voters', '3', '--allow', '192.0.2.0/24', '--limits', 'maxBytes=1MiB'];
  const run = (name) =>
    hosts[name].startMember([
      ...flags,
      ...['--name', name, '--data-dir', join(folder, name)],
      ...(name === 'alpha' ? [] : ['--join', hosts.alpha.ip]),
    ]);
  async function urlOf(name) {
    const socketPath = join(folder, `${name}.socket`);
    await hosts[name].startNode(['--eval', RELAY, socketPath, hosts[name].ip]).printed(/listening/);
    return behindProxy({ socketPath });
  }
  const alpha = await run('alpha');
  const [, gamma] = await Promise.all([run('beta'), run('gamma')]);
  return { network, hosts, run, urlOf, alpha, gamma };
}

export function healthTests(openTab) {
  test('each fault turns the first line within five seconds, and mending turns it back', async () => {
    const { network, hosts, run, urlOf, alpha, gamma } = await startCluster();
    const { page, faults } = await openTab(await urlOf('alpha'));
    const { page: own } = await openTab(`${await urlOf('gamma')}/`, phone);
    const turns = (onAlpha, onGamma) =>
      Promise.all([
        firstLine(page, inFiveSeconds).toMatch(onAlpha),
        firstLine(own, inFiveSeconds).toMatch(onGamma),
      ]);
    async function turnsBack() {
      for (const tab of [page, own]) await firstLine(tab).toMatch(/^Healthy/);
      await textOf(page, '#quorum').toMatch(/^3 of 3 voters, led by (alpha|beta|gamma)$/);
      await textOf(page, '#member-counts').toBe('3 alive');
      await textOf(own, '#freshness').toBe('Live');
      for (const tab of [page, own]) await firstLine(tab).toMatch(/^Healthy/);
    }
    const isDown = /^Warning gamma\b.* is (suspect|dead)/;
    const isSilent = /^No answer This member does not answer/;
    await turnsBack();
    const badges = await page.locator('.badge').allTextContents();
    expect(badges.sort()).toEqual(['leader', 'voter', 'voter']);

    const large = 'x'.repeat(600_000);
    expect((await gamma.put('/v1/maps/m/one', large)).status).toBe(204);
    expect((await gamma.put('/v1/maps/m/two', large)).status).toBe(507);
    await turns(/^Failing gamma\b.* is full/, /^Failing gamma\b.* is full/);
    const { findings } = await alpha.get('/v1/health');
    await textOf(page, '#health').toContain(findings[0].message);
    await textOf(page, '#findings li:first-child').toContain(findings[0].advice);
    await gamma.delete('/v1/maps/m/one');
    await turnsBack();

    const prlimit = requireProgram('prlimit', 'util-linux');
    const limitFiles = (bytes) =>
      execFileSync(prlimit, [`--pid=${gamma.pid}`, `--fsize=${bytes}:`]);
    limitFiles(1);
    await alpha.put('/v1/maps/m/three', 3);
    await turns(/^Failing gamma\b.* on its disk/, /^Failing gamma\b.* on its disk/);
    limitFiles('unlimited');
    await turnsBack();

    gamma.child.kill('SIGSTOP');
    await turns(isDown, isSilent);
    await textOf(own, '#freshness').toBe('Not live');
    gamma.child.kill('SIGCONT');
    await turnsBack();

    network.partition([hosts.gamma], [hosts.alpha, hosts.beta]);
    await turns(isDown, /^(Warning|Failing) .*(is suspect|reaches none|has no majority)/);
    await textOf(own, '#leases-note').toMatch(/cannot be read.*majority/);
    network.heal();
    await turnsBack();

    await gamma.kill('SIGKILL');
    await turns(isDown, isSilent);
    await textOf(page, 'tr:has-text("gamma")').toMatch(/dead/);
    await page.reload();
    await firstLine(page).toMatch(/^Warning gamma\b.* is dead/);
    await textOf(page, '#findings').toMatch(/One more crash/);
    await run('gamma');
    await turnsBack();
    expect(await page.locator('#members tr').count()).toBe(3);
    expect(faults).toEqual([]);
  }, 180_000);

  test('it shows agreement, rates and a refusal, and after a stall nothing old as live', async () => {
    const alpha = await startMember(['--host', '127.0.0.1', '--name', 'alpha']);
    const { db } = await start({ name: 'beta', join: alpha.address });
    const flags = db.createMap('flags');
    flags.set('theme', 'old');
    const place = { kind: 'map', name: 'flags', key: 'theme' };
    const { page, faults } = await openTab(at(`http://${alpha.address}`, place));
    await textOf(page, 'tr:has-text("beta")').toMatch(/alive\s+agrees/);
    await textOf(page, '[aria-label=Writes]').toMatch(/peak 0/);
    for (let n = 0; n < 10; n++) flags.set(`${n}`, n);
    await textOf(page, '[aria-label=Replication]').toMatch(/peak [1-9]/);
    await textOf(page, '[aria-label=Writes]').toMatch(/peak 0/);
    for (let n = 0; n < 10; n++) await alpha.delete(`/v1/maps/flags/${n}`);
    await textOf(page, '[aria-label=Writes]').toMatch(/peak [1-9]/);
    await textOf(page, '#value pre').toBe('"old"');

    alpha.child.kill('SIGSTOP');
    flags.set('theme', 'new');
    await firstLine(page, inFiveSeconds).toMatch(/^No answer/);
    await textOf(page, '#value-age').toMatch(/^As of \d+ s ago/);
    alpha.child.kill('SIGCONT');
    await textOf(page, '#value pre', inFiveSeconds).toBe('"new"');
    await textOf(page, '#freshness').toBe('Live');

    // A hidden tab asks nothing, so what it knew a minute ago must not greet its user.
    await page.evaluate(`
      Object.defineProperty(document, 'hidden', { value: true, configurable: true });
      Date.now = ((now) => () => now() + 60_000)(Date.now);`);
    await firstLine(page).toMatch(/^Health unknown/);
    await textOf(page, '#freshness').toBe('Not live');
    await page.evaluate(
      'delete document.hidden; document.dispatchEvent(new Event("visibilitychange"))',
    );
    await firstLine(page).toMatch(/^Healthy/);

    const { db: stranger } = await start({ cluster: 'another' });
    await expect(stranger.join(alpha.address)).rejects.toThrow();
    await firstLine(page, inFiveSeconds).toMatch(/^Failing .* was refused/);
    await textOf(page, '#findings').toMatch(/the same "cluster"/);
    expect(faults).toEqual([]);
  });
}
