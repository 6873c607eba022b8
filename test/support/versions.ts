import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Server, ServerOptions } from '@uncorded/node';
import { beforeAll, expect } from 'vitest';
import { startNode } from './processes.js';
import { root } from './workspace.js';

export type Version = 'released' | 'current';
export type Member = Awaited<ReturnType<typeof startVersion>>;

/** For `test.each`, to try something from either side. */
export const bothWays: [Version, Version][] = [
  ['released', 'current'],
  ['current', 'released'],
];

/** For `describe.each`: a title, and the options of every member. */
export const withAndWithoutSecret: [string, ServerOptions][] = [
  ['without a secret', {}],
  ['with a secret', { secret: 'a-secret-that-members-of-both-versions-share' }],
];

const entries = { current: join(root, 'dist/index.js'), released: '' };
const buildTimeoutMs = 600_000;

beforeAll(async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['scripts/release.js'], {
    cwd: root,
  });
  entries.released = stdout.trim();
}, buildTimeoutMs);

/** Starts a member in a process of its own, on loopback, and waits until it is ready. */
export async function startVersion(version: Version, options: ServerOptions = {}) {
  const settings = JSON.stringify({ host: '127.0.0.1', port: 0, ...options });
  const program = ['test/support/versions-member.js', entries[version], settings];
  const { child, pid, ended, kill, output } = startNode(program, { ipc: true });
  const replies = new Map<number, (reply) => void>();
  child.on('message', (reply: { id: number }) => replies.get(reply.id)?.(reply));
  let lastId = 0;

  /**
   * Calls `action(db, ...args)` in the member's process, and settles as that does. The function
   * travels as text, so it cannot use the test's variables: pass them as `args`, or keep what must
   * last between calls on `globalThis`. In place of `import`, it has `load(name)`.
   */
  function run<Args extends unknown[], Result>(
    action: (db: Server, ...args: Args) => Result,
    ...args: Args
  ) {
    return new Promise<Awaited<Result>>((resolve, reject) => {
      const id = ++lastId;
      replies.set(id, ({ result, error }) => {
        replies.delete(id);
        if (error) reject(Object.assign(new Error(), error));
        else resolve(result);
      });
      // A send fails only if the process has ended, which the next line reports better.
      child.send({ id, source: String(action), args }, () => {});
      ended.then((end) => reject(new Error(`The ${version} member ended: ${JSON.stringify(end)}`)));
    });
  }

  return {
    version,
    pid,
    address: await run((db) => db.ready.then(() => db.address!)),
    run,
    /** Closes it as a deploy does, and expects a clean end: no error logged, no garbage seen. */
    async close() {
      expect(await run((db) => db.stats().links.malformed)).toBe(0);
      const { code, stderr } = await kill('SIGTERM');
      const errors = output.stdout.split('\n').filter((line) => /"level":(50|"error")/.test(line));
      expect({ version, code, stderr, errors }).toEqual({
        version,
        code: 0,
        stderr: '',
        errors: [],
      });
    },
    crash: () => kill('SIGKILL'),
  };
}

/** Starts a member of each version given. All join the first, and are linked when this resolves. */
export async function startCluster(versions: Version[], options: ServerOptions = {}) {
  const seed = await startVersion(versions[0], options);
  const joining = { ...options, join: seed.address };
  const others = versions.slice(1).map((version) => startVersion(version, joining));
  const members = [seed, ...(await Promise.all(others))];
  await linked(members);
  return members;
}

/** Waits until each of the members lists just these as alive, and has a link to each other one. */
export async function linked(members: Member[]) {
  const alive = members.map(({ address }) => address).sort();
  const viewOf = (db: Server) => ({
    alive: db
      .members()
      .flatMap(({ status, address }) => (status === 'alive' ? [address] : []))
      .sort(),
    links: db.stats().links.open,
  });
  for (const member of members) {
    await expect.poll(() => member.run(viewOf)).toEqual({ alive, links: members.length - 1 });
  }
}

/** Waits until the members hold the same state, by the hash that they compare themselves. */
export async function agreed(members: Member[]) {
  const hashes = () =>
    Promise.all(members.map(({ run }) => run((db) => db.stats().store.stateHash)));
  await expect.poll(async () => [...new Set(await hashes())]).toEqual([expect.any(String)]);
}
