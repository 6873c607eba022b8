import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { requireProgram } from '../../../../test/support/programs.js';
import { emptyFolder, expectRefusal, openStore, read } from '../folders.js';

const DISK_BYTES = 2 * 1024 * 1024;

function asRoot(program, ...args) {
  const command = [requireProgram(program, 'mount'), ...args];
  if (process.getuid() !== 0) command.unshift('sudo', '--non-interactive');
  execFileSync(command[0], command.slice(1));
}

function smallDisk() {
  const disk = emptyFolder();
  asRoot('mount', '-t', 'tmpfs', '-o', `size=${DISK_BYTES}`, 'tmpfs', disk);
  onTestFinished(() => asRoot('umount', disk));
  const filler = join(disk, 'filler');
  return {
    path: join(disk, 'data'),
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(2 * DISK_BYTES))).toThrow(/ENOSPC/),
    free: () => rmSync(filler),
  };
}

test('a full disk confirms nothing, and all is stored once there is room', async () => {
  const { path, fill, free } = smallDisk();
  const errors = [];
  const store = await openStore(path, { onStorageError: (error) => errors.push(error) });
  const map = store.createMap('m');
  map.set('before', 1);
  await store.flush();

  fill();
  for (const key of ['torn', 'while reopening']) {
    map.set(key, 'x'.repeat(100_000));
    await expect(store.flush({ timeout: 30_000 })).rejects.toMatchObject({ code: 'DISK_FULL' });
  }
  expect(errors[0].message).toMatch(/data": the disk is full\. Free some space/);

  free();
  await expect.poll(() => store.stats().storage.isFailing).toBe(false);
  map.set('after', 2);
  await store.flush();
  await store.close();
  expect((await read(path)).recoveries).toEqual([]);
  expect(new Map((await openStore(path)).createMap('m'))).toEqual(new Map(map));
  expect(map.size).toBe(4);
});

test.each(['first', 'later'])('a %s start on a full disk harms nothing', async (start) => {
  const { path, fill, free } = smallDisk();
  if (start === 'later') {
    const store = await openStore(path);
    store.createMap('m').set('kept', 1);
    await store.close();
  }
  fill();
  await expectRefusal(path, 'DISK_FULL', /the disk is full/);
  free();
  expect((await openStore(path)).createMap('m').size).toBe(start === 'later' ? 1 : 0);
});
