import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { newDataDir } from '../../../../test/support/folders.js';
import { freePorts } from '../../../../test/support/processes.js';

const PM2 = createRequire(import.meta.url).resolve('pm2/bin/pm2');
const WORKER = fileURLToPath(new URL('pm2-worker.js', import.meta.url));
const RANGE = 6;

/** Starts a daemon that has a home of its own, and asks nobody about updates. */
async function startPm2(apps) {
  const home = newDataDir();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    PM2_HOME: home,
    PM2_DISABLE_VERSION_CHECK: 'true',
    PM2_DISCRETE_MODE: 'true',
    PM2_NO_INTERACTION: 'true',
  };
  const pm2 = (...args) => promisify(execFile)(process.execPath, [PM2, ...args], { env });
  writeFileSync(join(home, 'apps.json'), JSON.stringify({ apps }));
  onTestFinished(() => pm2('kill'));
  await pm2('start', join(home, 'apps.json'));
  return {
    reload: () => pm2('reload', 'all'),
    workers: async () => JSON.parse((await pm2('jlist')).stdout),
    daemonLog: () => readFileSync(join(home, 'pm2.log'), 'utf8'),
    workerLogs: () =>
      readdirSync(join(home, 'logs'))
        .map((name) => readFileSync(join(home, 'logs', name), 'utf8'))
        .join(''),
  };
}

/** Users whose every request goes to the next host, on a new connection, and so to any worker. */
function usersOf(hosts, port) {
  let turn = 0;
  const call = (method, path, cookie = '') =>
    new Promise((resolve, reject) => {
      const host = hosts[turn++ % hosts.length];
      const options = {
        host,
        port,
        method,
        path,
        headers: { cookie },
        agent: false,
        timeout: users.patienceMs,
      };
      const sent = request(options, (response) => {
        const cookie = response.headers['set-cookie']?.[0].split(';')[0];
        json(response).then(
          (body) => resolve({ status: response.statusCode, body, cookie }),
          reject,
        );
      });
      sent
        .on('error', reject)
        .on('timeout', () => sent.destroy(new Error('no answer')))
        .end();
    }).catch((error) => ({ body: error.code ?? error.message }));

  const users = {
    patienceMs: 30_000,
    call,
    codes: [],
    sessions: [],
    faults: [],
    issue,
    redeem,
    visit,
  };
  async function issue() {
    const { status, body } = await call('POST', '/codes');
    if (status === 200) users.codes.push(body);
    else users.faults.push(`issue: ${body}`);
  }
  async function redeem(code) {
    const { status, body, cookie } = await call('POST', `/login/${code}`);
    if (status === 200) users.sessions.push({ code, cookie });
    else users.faults.push(`redeem: ${body}`);
  }
  async function visit({ code, cookie }) {
    const { body } = await call('GET', '/me', cookie);
    if (body !== code) users.faults.push(`visit: ${body}`);
  }
  return users;
}

/**
 * A worker that does not finish its requests first cuts those that it has. A connection that
 * node:cluster was just passing to it is left open, and never answered.
 */
const isCut = (fault) => /: (CLOSED|ECONNRESET|no answer)$/.test(fault);

test.each([
  { name: 'three workers', instances: 3, closeOnSignals: true },
  { name: 'one worker', instances: 1, closeOnSignals: true, reloads: 2 },
  {
    name: 'three voters with a dataDir',
    instances: 3,
    closeOnSignals: true,
    voters: 3,
    disk: true,
    reloads: 2,
  },
  {
    name: 'voters on two hosts that finish their requests',
    instances: 2,
    hosts: ['127.0.0.2', '127.0.0.3'],
    voters: 3,
  },
])(
  'pm2 reloads $name under load, and no session, token or worker is lost',
  async ({ instances, hosts = ['127.0.0.1'], closeOnSignals, voters, disk, reloads = 1 }) => {
    const webPort = await freePorts(1 + RANGE);
    const options = {
      webPort,
      port: `${webPort + 1}-${webPort + RANGE}`,
      closeOnSignals,
      voters,
      dataDir: disk && newDataDir(),
      ...(hosts.length > 1 && {
        join: hosts,
        secret: randomBytes(24).toString('hex'),
      }),
    };
    const pm2 = await startPm2(
      hosts.map((host) => ({
        name: host,
        script: WORKER,
        exec_mode: 'cluster',
        instances,
        listen_timeout: 60_000,
        kill_timeout: 30_000,
        env: { SETTINGS: JSON.stringify({ ...options, host }) },
      })),
    );
    const users = usersOf(hosts, webPort);
    const count = instances * hosts.length;
    const formed = async () => {
      const body = { links: count - 1, quorum: voters ? 'available' : 'off' };
      const ask = () =>
        Promise.all(Array.from({ length: count }, () => users.call('GET', '/member')));
      await expect.poll(ask).toMatchObject(Array(count).fill({ body }));
    };
    await formed();

    let isLoaded = true;
    if (closeOnSignals) users.patienceMs = 1000;
    const load = Array.from({ length: 3 }, async () => {
      // Half of the codes are left for later, when their issuers are gone.
      while (isLoaded) {
        await users.issue();
        await users.issue();
        if (users.codes.length > 0) await users.redeem(users.codes.shift());
        const session = users.sessions[Math.floor(Math.random() * users.sessions.length)];
        if (session) await users.visit(session);
      }
    });
    try {
      await expect.poll(() => users.sessions.length).toBeGreaterThan(10);
      for (let reload = 0; reload < reloads; reload++) await pm2.reload();
    } finally {
      isLoaded = false;
      await Promise.all(load);
    }
    expect(users.faults.splice(0).filter((it) => !(closeOnSignals && isCut(it)))).toEqual([]);

    users.patienceMs = 30_000;
    await formed();
    expect(users.codes.length).toBeGreaterThan(10);
    const drain = (list, use) =>
      Promise.all(
        load.map(async () => {
          while (list.length > 0) await use(list.pop());
        }),
      );
    await drain(users.sessions, users.visit);
    await drain(users.codes, users.redeem);
    expect(users.faults).toEqual([]);

    expect((await pm2.workers()).map(({ pm2_env }) => pm2_env)).toMatchObject(
      Array(count).fill({ status: 'online', restart_time: reloads }),
    );
    expect(pm2.workerLogs()).toBe('');
    expect(pm2.daemonLog()).not.toMatch(/SIGKILL|exited with code \[[^0]/);
  },
  180_000,
);
