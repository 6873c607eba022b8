import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runProgram } from '../../../../test/support/processes.js';
import { emptyFolder, open } from '../folders.js';

const cwd = 'packages/storage-level';

test('a folder that its process has copied stays locked to another container', async () => {
  const path = emptyFolder();
  await open(path);
  await fs.promises.cp(path, emptyFolder(), { recursive: true });
  const program = `
    import { levelStorage } from '@uncorded/storage-level';
    await levelStorage({ path: ${JSON.stringify(path)} }).load().catch(({ code }) => console.log(code));`;
  const under = ['unshare', '--net', '--pid', '--fork'];
  expect((await runProgram(program, { cwd, under })).stdout).toBe('DATA_DIR_LOCKED\n');
});

test("in another user's folder, which it cannot close, it closes each file", async () => {
  const path = emptyFolder();
  fs.chmodSync(path, 0o777);
  // Enough for LevelDB to begin a second log.
  const program = `
    import 'classic-level';
    import { levelStorage } from '@uncorded/storage-level';
    process.umask(0o022);
    process.setuid(65534);
    const storage = levelStorage({ path: ${JSON.stringify(path)} });
    await storage.load();
    for (const key of 'abc') await storage.write(new Map([[key, Buffer.alloc(3e6)]]), { sync: true });
    await storage.close();`;
  expect(await runProgram(program, { cwd })).toMatchObject({ code: 0 });
  const names = fs.readdirSync(path);
  expect(names.filter((name) => name.endsWith('.ldb'))).not.toEqual([]);
  expect(names.filter((name) => fs.statSync(join(path, name)).mode & 0o077)).toEqual([]);
});
