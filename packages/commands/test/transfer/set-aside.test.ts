import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFile } from '../commands.js';
import { run, start } from '../terminal.js';

const patiently = { timeout: 30_000 };
const findingOf = (db) => db.health().findings.find(({ code }) => code === 'LOG_SET_ASIDE');

test('what a losing group held is reported, exported, imported and discarded', async () => {
  const winner = await start({ voters: 1 });
  await winner.createAtomicMap('m').set('both', 'winner', patiently);
  const loser = await start({ voters: 1 });
  const map = loser.createAtomicMap('m');
  const expiresAt = Date.now() + 3_600_000;
  await map.set('both', 'loser', patiently);
  await map.set('bytes', Uint8Array.of(1, 2), { expiresAt });
  await loser.createAtomicMap('other').set('k', 1);
  loser.createMap('local').set('k', 1);
  expect(await run('export --set-aside')).toMatchObject({ code: 3 });

  const { origin } = loser.atomic;
  await loser.join([winner.address]);
  await expect.poll(() => findingOf(winner), patiently).toMatchObject({ members: [loser.id] });
  expect(findingOf(loser).advice).toMatch(/export --set-aside.*discard-set-aside/);
  expect(await map.get('bytes', patiently)).toBeUndefined();

  const { file } = scratchFile();
  const both = `--url ${loser.address},${winner.address}`;
  expect(await run(`export --set-aside ${both}`)).toMatchObject({ code: 2 });
  expect(await run('export --set-aside --collection local')).toMatchObject({ code: 3 });
  expect((await run('export --set-aside --collection other')).out).toContain('"records":1}');
  expect((await run(`export --set-aside ${file}`)).out).toContain('Exported 3 records');
  expect(readFileSync(file, 'utf8')).toContain(`"origin":"${origin}"`);
  expect(readFileSync(file, 'utf8')).not.toContain('local');
  const counts = JSON.parse((await run(`import ${file} --json --timeout 30s`)).out);
  expect(counts).toMatchObject({ written: 2, differs: 1 });
  const restored = await winner.createAtomicMap('m').get('bytes', patiently);
  expect([[...restored.value], restored.expiresAt]).toEqual([[1, 2], expiresAt]);

  expect(await run('discard-set-aside')).toMatchObject({ code: 2 });
  expect(await run('discard-set-aside', { isTTY: true, input: 'no\n' })).toMatchObject({ code: 1 });
  expect(await run('discard-set-aside --yes')).toMatchObject({ code: 0 });
  expect(await run('discard-set-aside --yes')).toMatchObject({ code: 3 });
  await expect.poll(() => findingOf(winner), patiently).toBeUndefined();
}, 60_000);
