import * as fs from 'node:fs';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { expect, test } from 'vitest';
import { runProgram } from '../../../test/support/processes.js';
import { emptyFolder, expectRefusal, filesIn, open, read } from './folders.js';

/** What another process gets when it loads the folder. */
async function loadElsewhere(path, { before = '' } = {}) {
  const program = `
    import 'classic-level';
    import { levelStorage } from '@uncorded/storage-level';
    ${before}
    await levelStorage({ path: ${JSON.stringify(path)} }).load().then(
      () => console.log('loaded'),
      (error) => console.log(error.code, error.message),
    );`;
  return (await runProgram(program, { cwd: 'packages/storage-level' })).stdout;
}

function folderWith(files) {
  const path = emptyFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(path, name), text);
  return path;
}

async function expectUsable(path) {
  const storage = await open(path);
  await storage.write({ a: '1' });
  await storage.close();
  expect(await read(path)).toEqual({ state: { a: '1' }, recoveries: [] });
}

async function expectUntouched(path, code, reason) {
  const before = filesIn(path);
  await expectRefusal(path, code, reason);
  expect(filesIn(path)).toEqual(before);
}

test('a missing folder is made, for its owner alone', async () => {
  const path = join(emptyFolder(), 'a', 'b');
  await expectUsable(path);
  expect(fs.statSync(path).mode & 0o777).toBe(0o700);
});

test('a folder that others may read is closed to them, unless it is refused', async () => {
  const [ours, foreign] = [emptyFolder(), folderWith({ 'notes.txt': 'mine' })];
  for (const path of [ours, foreign]) fs.chmodSync(path, 0o755);
  await expectUsable(ours);
  await expectRefusal(foreign, 'DATA_DIR_NOT_OURS', /notes.txt/);
  expect([ours, foreign].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o700, 0o755]);
});

test('a fresh volume is as good as empty', async () => {
  const path = folderWith({ '.gitkeep': 'mine' });
  fs.mkdirSync(join(path, 'lost+found'));
  await expectUsable(path);
  expect(fs.readFileSync(join(path, '.gitkeep'), 'utf8')).toBe('mine');
});

test.each([
  { UNCORDED: '' },
  { UNCORDED: '', LOG: '', LOCK: '' },
  { UNCORDED: '', LOG: '', LOCK: '', 'MANIFEST-000001': 'V', '000001.dbtmp': 'MANI' },
])('a crash in the first start is no obstacle: %j', (files) => expectUsable(folderWith(files)));

test('nor is a crash just before the label is written', async () => {
  const path = emptyFolder();
  await read(path);
  fs.truncateSync(join(path, 'UNCORDED'));
  await expectUsable(path);
});

test.each(['notes.txt', 'LOG', '000003.log'])('a folder with a foreign %s is refused', (name) =>
  expectUntouched(folderWith({ [name]: 'mine' }), 'DATA_DIR_NOT_OURS', /such as.*empty folder/),
);

test('a stray file among the data is to be moved, and the data is then there', async () => {
  const path = emptyFolder();
  await expectUsable(path);
  fs.writeFileSync(join(path, 'backup.tar'), 'mine');
  await expectUntouched(path, 'DATA_DIR_NOT_OURS', /"backup.tar".*Move that elsewhere/);
  fs.rmSync(join(path, 'backup.tar'));
  expect((await read(path)).state).toEqual({ a: '1' });
});

test("another program's LevelDB is refused", async () => {
  const path = emptyFolder();
  const level = new ClassicLevel(path);
  await level.put('theirs', '1');
  await level.close();
  await expectUntouched(path, 'DATA_DIR_NOT_OURS', /not Uncorded's/);
});

test('a file is refused, and so is a path through one', async () => {
  const path = folderWith({ file: 'mine' });
  await expectRefusal(join(path, 'file'), 'DATA_DIR_NOT_OURS', /it is a file/);
  await expectRefusal(join(path, 'file', 'data'), 'DATA_DIR_UNWRITABLE', /path is a file/);
  expect(filesIn(path)).toEqual({ file: 'mine' });
});

test('a newer format is refused', () => {
  const path = folderWith({ UNCORDED: 'Uncorded data, format 2\n', 'new-kind': '' });
  return expectUntouched(path, 'DATA_DIR_TOO_NEW', /format 2.*newer release/);
});

test.each(['.', 'inside'])('an unwritable folder is refused: %s', async (name) => {
  const path = emptyFolder();
  fs.chmodSync(path, 0o555);
  // Root may write anywhere, so it becomes nobody.
  const before = 'if (process.getuid() === 0) process.setuid(65534);';
  expect(await loadElsewhere(join(path, name), { before })).toMatch(
    /^DATA_DIR_UNWRITABLE .*permission is denied/,
  );
});

test('a folder in use is locked, under any name and for any process, until it is closed', async () => {
  const path = emptyFolder();
  const alias = join(emptyFolder(), 'alias');
  fs.symlinkSync(path, alias);
  const holder = await open(path);
  await expectRefusal(path, 'DATA_DIR_LOCKED', /this process/);
  await expectRefusal(alias, 'DATA_DIR_LOCKED', /this process/);
  expect(await loadElsewhere(path)).toMatch(/^DATA_DIR_LOCKED .*another process/);
  await holder.write({ a: '1' });
  await holder.close();
  expect(await loadElsewhere(path)).toBe('loaded\n');
  expect((await read(alias)).state).toEqual({ a: '1' });
});
