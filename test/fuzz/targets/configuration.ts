import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveServe } from '../../../apps/node/src/cli/settings.js';
import { emptyFolder } from '../../../packages/storage-level/test/folders.js';
import { refused, type Target } from '../target.js';

const json = `{
  // A comment
  "port": 8199, "host": "127.0.0.1", "name": "one", "logLevel": "warn", "api": true,
  "join": ["127.0.0.2:8199", "127.0.0.3"], "tags": {"zone": "a", "build": 1.10},
  "dataDir": "data", "limits": {"maxKeyBytes": 1024, "maxDepth": 16},
}`;
const ini = `; A comment
port = 8199
name = "one" # another
join[] = 127.0.0.2:8199
join[] = '127.0.0.3'
limits.maxKeyBytes = 1024
api
[tags]
zone = a
`;
const yzma = JSON.stringify({
  API: { Bind: '127.0.0.1:8080' },
  Peering: {
    ...{ Name: 'one', BindAddr: '127.0.0.1', BindPort: 7946, Join: ['127.0.0.2:7946'] },
    ...{ AdvertiseAddress: '127.0.0.1', AdvertisePort: 7947 },
    Federation: { NodeName: 'one', APIIngress: '127.0.0.1:8080', Token: 'unused' },
  },
  Server: { DBPath: 'yzma.db' },
});

/** The settings are only worked out. No member starts with them. */
const files = (name: string, fileName: string, texts: string[]): Target => ({
  name,
  quickCases: 150,
  isText: true,
  prepare() {
    const cwd = emptyFolder();
    const config = fileName !== '.uncordedrc' && fileName;
    // The nearest one ends the search, so that no file of the machine is read.
    writeFileSync(join(cwd, '.uncordedrc'), '');
    return {
      samples: [...texts, ...texts].map((text) => Buffer.from(text)),
      feed(input, { sample }) {
        const isUtf16 = sample >= texts.length;
        const bytes = isUtf16 ? Buffer.from(`\ufeff${input}`, 'utf16le') : input;
        writeFileSync(join(cwd, fileName), bytes);
        try {
          resolveServe({ config }, { env: {}, cwd, etc: undefined });
          return true;
        } catch (error) {
          refused(error, 'INVALID_OPTION');
          assert.ok(!error.message.includes('\u001b'), 'The message could steer a terminal.');
          return false;
        }
      },
    };
  },
});

export const configurationTargets: Target[] = [
  files('JSON configuration', 'uncorded.json', [json]),
  files('INI configuration', 'uncorded.ini', [ini]),
  files('YzmaDB configuration', 'yzma.json', [yzma]),
  files('rc files', '.uncordedrc', [
    'port = 8199\n[log]\nlevel = debug\n',
    '{"port": 8199, "log": {"level": "info"}, "other": [1]}',
  ]),
];
