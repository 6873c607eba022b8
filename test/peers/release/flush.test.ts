import { describe, expect, test } from 'vitest';
import { newDataDir } from '../../support/folders.js';
import {
  bothWays,
  startCluster,
  startVersion,
  withAndWithoutSecret,
} from '../../support/versions.js';

describe.each(withAndWithoutSecret)('%s', (_, options) => {
  test.each(bothWays)("a %s member's flush is confirmed by a %s one", async (from, to) => {
    const [writer, peer] = await startCluster([from, to], options);
    const read = (db) => db.createMap('sessions').get('id');
    const write = (db, value, peers) => {
      if (value) db.createMap('sessions').set('id', value);
      else db.createMap('sessions').delete('id');
      return db.flush({ peers, timeout: 30_000 });
    };
    for (const peers of [1, 'all']) {
      for (const value of ['first', 'second', undefined]) {
        expect(await writer.run(write, value, peers)).toBe(1);
        expect(await peer.run(read)).toBe(value);
      }
    }

    process.kill(peer.pid, 'SIGSTOP');
    const unconfirmed = writer.run((db) => {
      db.createMap('sessions').set('id', 'late');
      return db.flush({ peers: 1, timeout: 100 });
    });
    await expect(unconfirmed).rejects.toMatchObject({ code: 'TIMEOUT' });
    process.kill(peer.pid, 'SIGCONT');
    await expect.poll(() => peer.run(read)).toBe('late');
    for (const member of [writer, peer]) await member.close();
  });
});

test.each(bothWays)(
  'a write from a %s member is on disk when a %s one confirms',
  async (from, to) => {
    const dataDir = newDataDir();
    const writer = await startVersion(from);
    const peer = await startVersion(to, { dataDir, join: writer.address });
    await writer.run((db) => {
      db.createMap('sessions').set('id', 'confirmed');
      return db.flush({ peers: 1, timeout: 30_000 });
    });
    await Promise.all([peer.crash(), writer.crash()]);

    const restarted = await startVersion(to, { dataDir });
    expect(await restarted.run((db) => db.createMap('sessions').get('id'))).toBe('confirmed');
  },
);
