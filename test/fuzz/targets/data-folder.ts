import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { levelStorage } from '@uncorded/storage-level';
import { readIdentity, writeIdentity } from '../../../packages/storage-level/src/identity.js';
import { checkFormat, readLabel, writeLabel } from '../../../packages/storage-level/src/label.js';
import { readCheckpoint, writeCheckpoint } from '../../../packages/storage-level/src/ledger.js';
import { finishedTables } from '../../../packages/storage-level/src/manifest.js';
import { hasDamagedBlock } from '../../../packages/storage-level/src/table.js';
import { emptyFolder } from '../../../packages/storage-level/test/folders.js';
import { tableWithIndex } from '../../../packages/storage-level/test/tables.js';
import { root } from '../../support/workspace.js';
import { refused, type Target, takesAllOrNone } from '../target.js';

const REFUSALS = ['DATA_DIR_DAMAGED', 'DATA_DIR_TOO_NEW'];

const fixture = join(root, 'packages/storage-level/test/fixtures/format-1');
const files = readdirSync(fixture)
  .sort()
  .map((name) => ({ name, bytes: readFileSync(join(fixture, name)) }));
const progress = { written: 41, pinned: 7 };

export const folderTargets: Target[] = [
  {
    name: 'tables',
    quickCases: 300,
    prepare() {
      const tables = files.filter(({ name }) => name.endsWith('.ldb')).map(({ bytes }) => bytes);
      const index = Buffer.from('0001026b0004' + '00000000' + '01000000', 'hex');
      return {
        samples: [...tables, index],
        // A mutated index gets a checksum that holds, or it would never be parsed.
        feed: (input, { sample }) =>
          !hasDamagedBlock(sample < tables.length ? input : tableWithIndex(input)),
      };
    },
  },
  {
    name: 'manifests',
    quickCases: 300,
    prepare() {
      const samples = files.filter(({ name }) => /^MANIFEST/.test(name)).map(({ bytes }) => bytes);
      assert.deepEqual(finishedTables(samples[0]), new Set([5, 7]));
      return { samples, feed: (input) => finishedTables(input) !== undefined };
    },
  },
  {
    name: 'identities of folders',
    quickCases: 300,
    isText: true,
    prepare() {
      const traits = { inode: '7', changed: '100', born: '90', labelBorn: '10' };
      const identity = { id: '0a1b', witness: '2c3d', ...traits };
      const read = (input) => readIdentity('folder', input.toString('latin1'));
      return {
        samples: [Buffer.from(writeIdentity(identity))],
        feed: (input) => takesAllOrNone(() => assert.deepEqual(read(input), identity), REFUSALS),
      };
    },
  },
  {
    name: 'labels and checkpoints',
    quickCases: 300,
    isText: true,
    prepare: () => ({
      samples: [
        Buffer.from(writeLabel(progress)),
        writeCheckpoint({ batch: 41, checksum: 2 ** 47 }),
      ],
      feed(input, { sample }) {
        if (sample === 1) {
          const checkpoint = readCheckpoint(input);
          if (checkpoint) assert.deepEqual(writeCheckpoint(checkpoint), input);
          return checkpoint !== undefined;
        }
        return takesAllOrNone(() => {
          checkFormat('folder', input.toString('latin1'));
          assert.deepEqual(readLabel('folder', input.toString('latin1')), progress);
        }, REFUSALS);
      },
    }),
  },
  {
    name: 'data folders',
    quickCases: 25,
    async prepare() {
      const path = join(emptyFolder(), 'data');
      async function load(changed?: number, input?: Buffer) {
        rmSync(path, { recursive: true, force: true });
        mkdirSync(path);
        for (const [index, { name, bytes }] of files.entries()) {
          writeFileSync(join(path, name), index === changed ? input : bytes);
        }
        const storage = levelStorage({ path, onRecovery() {} });
        return new Map(await storage.load().finally(() => storage.close()));
      }
      const sound = await load();
      return {
        samples: files.map(({ bytes }) => bytes),
        feed: (input, { sample }) =>
          load(sample, input).then(
            (state) => {
              assert.deepEqual(state, sound, 'A damaged folder gave other data.');
              return true;
            },
            (error) => refused(error, ...REFUSALS),
          ),
      };
    },
  },
];
