import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import type { ServerOptions } from '@uncorded/node';
import type { Benchmark } from '../harness/benchmark.js';
import { median } from '../harness/figure.js';
import { noTarget, type Row } from '../harness/table.js';
import { latencyOfEach, perSecond } from '../harness/timing.js';
import { inOwnFolder } from '../harness/trial.js';
import { startMembers } from './sites.js';

const TURNS = 5;
const WARM_UP_TURNS = 2;
const LONE_USERS = 250;
const CROWD = 1000;
const CALLERS = 64;
/** About what one login writes. */
const PROBE_BYTES = 512;

interface User {
  readonly site: string;
  cookie?: string;
}

/** Waits for the whole answer: express-session sends the headers before it has saved. */
async function visit(url: string, cookie = ''): Promise<IncomingMessage> {
  const [response] = await once(get(url, { headers: { cookie } }), 'response');
  await finished(response.resume());
  if (response.statusCode !== 200) throw new Error(`${url} said ${response.statusCode}.`);
  return response;
}

async function logIn(user: User): Promise<void> {
  const { headers } = await visit(`${user.site}/login`);
  user.cookie = headers['set-cookie']![0]!.split(';')[0];
}

const logOut = (user: User) => visit(`${user.site}/logout`, user.cookie);

function rateOf(users: User[], action: (user: User) => Promise<unknown>): Promise<number> {
  const waiting = users.values();
  const caller = async () => {
    for (const user of waiting) await action(user);
  };
  return perSecond(users.length, () => Promise.all(Array.from({ length: CALLERS }, caller)));
}

async function turnOn(sites: string[]) {
  const newUsers = (length: number) =>
    Array.from({ length }, (_, index): User => ({ site: sites[index % sites.length]! }));
  const [lone, crowd] = [newUsers(LONE_USERS), newUsers(CROWD)];
  const login = await latencyOfEach(lone, logIn);
  const logout = await latencyOfEach(lone, logOut);
  return {
    loginMs: login.medianUs / 1000,
    slowLoginMs: login.p99Us / 1000,
    logoutMs: logout.medianUs / 1000,
    loginRate: await rateOf(crowd, logIn),
    logoutRate: await rateOf(crowd, logOut),
  };
}

type Turn = Awaited<ReturnType<typeof turnOn>>;

async function startSide(folder: string, options: ServerOptions) {
  const members = await startMembers((index) => ({ dataDir: `${folder}-${index}`, ...options }));
  const sites = await Promise.all(members.map((member) => member.call('serveFromMember')));
  const turns: Turn[] = [];
  return {
    takeTurn: async () => turns.push(await turnOn(sites)),
    median: (name: keyof Turn, unit: string) =>
      median(
        turns.slice(WARM_UP_TURNS).map((turn) => turn[name]),
        unit,
      ),
  };
}

/** Disks differ a hundredfold, so the other figures mean little without this one. */
async function bareSyncMs(path: string): Promise<number> {
  const file = await open(path, 'a');
  const appends = Array.from({ length: LONE_USERS }, () => Buffer.alloc(PROBE_BYTES));
  const append = (bytes: Buffer) => file.write(bytes).then(() => file.datasync());
  const { medianUs } = await latencyOfEach(appends, append).finally(() => file.close());
  return medianUs / 1000;
}

async function measure(folder: string, progress: (note: string) => void): Promise<Row[]> {
  const synced = await startSide(join(folder, 'default'), {});
  const unsynced = await startSide(join(folder, 'unsynced'), { fsync: false });
  const syncsMs: number[] = [];
  for (let turn = 1; turn <= WARM_UP_TURNS + TURNS; turn++) {
    progress(`turn ${turn} of ${WARM_UP_TURNS + TURNS}`);
    await synced.takeTurn();
    await unsynced.takeTurn();
    syncsMs.push(await bareSyncMs(join(folder, 'probe')));
  }
  const row = (work: string, name: keyof Turn, unit: string): Row => ({
    work,
    ours: synced.median(name, unit),
    peer: unsynced.median(name, unit),
    target: noTarget,
  });
  return [
    row('A login, one at a time', 'loginMs', 'ms'),
    row('The same, 99th percentile', 'slowLoginMs', 'ms'),
    row('A logout, one at a time', 'logoutMs', 'ms'),
    row(`Logins from ${CALLERS} callers`, 'loginRate', '/s'),
    row(`Logouts from ${CALLERS} callers`, 'logoutRate', '/s'),
    { work: 'A bare write and sync on this disk', ours: median(syncsMs, 'ms'), target: noTarget },
  ];
}

export const loginSync: Benchmark = {
  name: 'login-sync',
  summary: 'what the default sync of a dataDir costs an Express login, beside fsync: false',
  isDefault: true,
  programs: [],
  run: async (progress) => ({
    subject: 'Three Express sites with a `dataDir`',
    peerName: '`fsync: false`',
    rows: await inOwnFolder((folder) => measure(folder, progress)),
  }),
};
