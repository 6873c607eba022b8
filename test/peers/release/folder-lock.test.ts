import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyFolder } from '../../../packages/storage-level/test/folders.js';
import { bothWays, startVersion } from '../../support/versions.js';
import { root } from '../../support/workspace.js';

/** Starts a member of `entry` in a worker thread, and gives the code of its refusal. */
function tryInThread(_db, entry: string, dataDir: string) {
  const source = `
    const { parentPort, workerData: { entry, dataDir } } = require('node:worker_threads');
    const db = require(entry).createServer({ listen: false, log: false, dataDir });
    db.ready.then(() => 'ready', (error) => error.code).then((it) => parentPort.postMessage(it));`;
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const thread = new Worker(source, { eval: true, workerData: { entry, dataDir } });
  return new Promise((resolve, reject) => thread.once('message', resolve).once('error', reject));
}

test.each(bothWays)(
  "a %s member's folder refuses a thread of today's code, and then a %s process",
  async (holding, trying) => {
    const dataDir = emptyFolder();
    const holder = await startVersion(holding, { dataDir });
    const current = join(root, 'dist/index.js');
    expect(await holder.run(tryInThread, current, dataDir)).toBe('DATA_DIR_LOCKED');
    await expect(startVersion(trying, { dataDir })).rejects.toMatchObject({
      code: 'DATA_DIR_LOCKED',
    });
  },
);
