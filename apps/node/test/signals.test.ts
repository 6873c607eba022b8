import { createRequire } from 'node:module';
import { createServer } from '@uncorded/node';
import { expect, test } from 'vitest';
import { startNode } from '../../../test/support/processes.js';

/** Two members that print "stored" as they close. */
async function startProgram(rest = '', options = {}) {
  const program = startNode([
    '--input-type=module',
    '--eval',
    `import { createServer } from 'uncorded';
     const options = { host: '127.0.0.1', port: 0, ...${JSON.stringify(options)} };
     const storage = () => ({
       load: async () => [],
       write: async () => {},
       close: () => new Promise((done) => setImmediate(() => done(console.log('stored')))),
     });
     const members = [1, 2].map(() => createServer({ ...options, storage: storage() }));
     for (const db of members) await db.ready;
     setInterval(() => {}, 1000);
     ${rest}
     console.log('serving');`,
  ]);
  await program.printed(/^serving/m);
  return program;
}

const closesIn = ({ stdout }) => stdout.match(/^stored$/gm)?.length ?? 0;

test.each(['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGUSR2'])(
  'on %s members close, and the process ends by it',
  async (signal) => {
    const ended = await (await startProgram()).kill(signal);
    expect([ended.signal, closesIn(ended)]).toEqual([signal, 2]);
  },
);

test('with closeOnSignals: false, the process ends at once', async () => {
  const ended = await (await startProgram('', { closeOnSignals: false })).kill('SIGTERM');
  expect([ended.signal, closesIn(ended)]).toEqual(['SIGTERM', 0]);
});

test('with closeOnSignals: true, members close and a listener decides the ending', async () => {
  const listener = `process.once('SIGTERM', () => setImmediate(async () => {
    const code = members.every((db) => db.closing.aborted) ? 7 : 1;
    await Promise.all(members.map((db) => db.close()));
    setImmediate(() => process.exit(code));
  }));`;
  const program = await startProgram(listener, { closeOnSignals: true });
  expect(await program.kill('SIGTERM')).toMatchObject({ code: 7 });
});

test('beside a listener, members retire and serve, and close if the signal is raised again', async () => {
  const program = await startProgram(`process.once('SIGTERM', () => setImmediate(async () => {
    const codes = members[0].createSet('codes');
    console.log('took', (await codes.take(codes.add('one').id)).doc);
    process.kill(process.pid, 'SIGTERM');
  }));`);
  const ended = await program.kill('SIGTERM');
  expect(ended.stdout).toMatch(/retiring.*^took one$.*^stored$/ms);
  expect([ended.signal, closesIn(ended)]).toEqual(['SIGTERM', 2]);
});

test("another signal that the application listens for is none of the members' business", async () => {
  const program = await startProgram(`process.on('SIGHUP', () => setImmediate(() => {
    console.log('closing:', members.some((db) => db.closing.aborted));
    process.exit();
  }));`);
  const { stdout } = await program.kill('SIGHUP');
  expect(stdout).toContain('closing: false');
  expect(stdout).not.toContain('retiring');
});

test.each(['signal-exit', 'signal-exit-3'])(
  'with %s, which also leaves the ending to others, the process still ends',
  async (name) => {
    const path = JSON.stringify(createRequire(import.meta.url).resolve(name));
    const program = await startProgram(`const loaded = await import(${path});
      (loaded.onExit ?? loaded.default)(() => console.log('cleaned up'));`);
    expect(await program.kill('SIGTERM')).toMatchObject({
      signal: 'SIGTERM',
      stdout: expect.stringMatching(/^stored$.*^stored$.*^cleaned up$/ms),
    });
  },
);

test('members share one listener, and one with no sockets and no disk needs none', async () => {
  const before = process.listenerCount('SIGTERM');
  const added = () => process.listenerCount('SIGTERM') - before;
  await using alone = createServer({ listen: false, log: false });
  await alone.ready;
  expect(added()).toBe(0);
  const members = [1, 2, 3].map(() => createServer({ host: '127.0.0.1', port: 0, log: false }));
  expect(added()).toBe(1);
  await Promise.all(members.map((db) => db.close()));
  await expect.poll(added).toBe(0);
});

test('the member that is left is not cut off from processes that were killed on its host', async () => {
  const db = createServer({ host: '127.0.0.1', port: 0, log: false });
  await db.ready;
  const program = await startProgram('', { join: db.address });
  await expect.poll(() => db.stats().links.open).toBe(2);
  await db.sync({ peers: 'all' });
  await program.kill('SIGKILL');
  expect(await db.flush({ peers: 'all', timeout: 30_000 })).toBe(0);
  await db.close();
});
