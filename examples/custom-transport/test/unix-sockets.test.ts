import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from '@uncorded/node';
import { datagramChecks, linkChecks } from '@uncorded/transport/conformance';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { violationsIn } from '../../../test/support/layering.js';
import { startNode } from '../../../test/support/processes.js';
import { filesUnder, read } from '../../../test/support/workspace.js';
import { unixDatagrams, unixLinks } from '../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
afterAll(() => rmSync(folder, { recursive: true }));
let count = 0;
const newPath = () => join(folder, `${count++}.sock`);

test.each(datagramChecks(() => unixDatagrams(newPath())))('datagrams: $name', async ({ run }) => {
  await expect(run()).resolves.toBeUndefined();
});

test.each(linkChecks(() => unixLinks(newPath())))('links: $name', async ({ run }) => {
  await expect(run()).resolves.toBeUndefined();
});

test('a path that is relative, too long or taken is refused', async () => {
  const listen = (path) => unixLinks(path).listen(() => {});
  for (const path of ['a.sock', join(folder, 'x'.repeat(103))]) {
    await expect(listen(path)).rejects.toMatchObject({ code: 'INVALID_ADDRESS' });
  }
  const endpoint = await listen(newPath());
  onTestFinished(() => endpoint.close());
  await expect(listen(endpoint.address)).rejects.toMatchObject({ code: 'EADDRINUSE' });
});

test('a whole cluster joins, probes, replicates and leaves through socket files', async () => {
  const members = [];
  for (const name of ['a', 'b', 'c']) {
    const member = createServer({
      name,
      log: false,
      host: '127.0.0.1',
      port: 0,
      join: members[0]?.address ?? [],
      transports: { datagram: unixDatagrams(newPath()), link: unixLinks(newPath()) },
    });
    onTestFinished(() => member.close());
    members.push(member);
    await member.ready;
  }
  const listOf = (member) =>
    member
      .members()
      .map(({ name, address, status }) => [name, address.startsWith(folder), status].join())
      .sort();

  for (const [index, member] of members.entries()) member.createMap('map').set(`${index}`, index);
  for (const member of members) {
    const map = member.createMap('map');
    await expect.poll(() => ['0', '1', '2'].map((key) => map.get(key))).toEqual([0, 1, 2]);
    await expect
      .poll(() => listOf(member))
      .toEqual(['a,true,alive', 'b,true,alive', 'c,true,alive']);
    await expect.poll(() => member.stats().swim.datagramsReceived).toBeGreaterThan(0);
  }
  // The one TCP socket of each member is its HTTP listener, and nothing is connected to it.
  const resources = process.getActiveResourcesInfo();
  expect(resources).toContain('PipeWrap');
  expect(resources.filter((name) => /^(TCPSocket|UDP)/.test(name))).toEqual([]);

  await members[2].close();
  await expect.poll(() => listOf(members[0])).toContain('c,true,left');
});

test('the demo runs to its end', async () => {
  const { code, stdout } = await startNode(['examples/custom-transport/dist/demo.js']).ended;
  expect(stdout).toContain('a reads hello\nb reads hello\n');
  expect(code).toBe(0);
});

test('the example imports only public entries', () => {
  const files = filesUnder('examples/custom-transport/src');
  expect(files).not.toEqual([]);
  expect(files.flatMap((file) => violationsIn(file, read(file), ['node', 'transport']))).toEqual(
    [],
  );
});
