import { Child } from '../harness/child.js';
import { freePort, LOOPBACK } from '../harness/ports.js';
import { outputOf, type Program } from '../harness/program.js';
import { Remote } from '../harness/remote.js';
import { msOf } from '../harness/timing.js';
import { DOCUMENT_BYTES } from '../harness/workload.js';
import type { IoredisCalls } from './ioredis-process.js';

const howToGet =
  'micromamba create --prefix DIR --channel conda-forge redis-server, and put DIR/bin on the PATH';

export const redisPrograms: Program[] = ['redis-server', 'redis-benchmark'].map((name) => ({
  name,
  versionCommand: [name, '--version'],
  howToGet,
}));

/** In memory only unless `isSynced`, and with the settings that make a full sync quickest. */
export async function startServer(folder: string, isSynced = false): Promise<number> {
  const port = await freePort();
  const settings = {
    bind: LOOPBACK,
    port,
    dir: folder,
    save: '',
    'repl-diskless-sync-delay': 0,
    'repl-diskless-load': 'swapdb',
    ...(isSynced && {
      appendonly: 'yes',
      appendfsync: 'always',
      appenddirname: `log-${port}`,
      dbfilename: `${port}.rdb`,
    }),
  };
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  await new Child(['redis-server', ...flags]).line(/Ready to accept connections/);
  return port;
}

/** A primary with two replicas, and an application connected to them. */
export async function startRedis(folder: string, isSynced = false) {
  const [port, ...replicaPorts] = [
    await startServer(folder, isSynced),
    await startServer(folder, isSynced),
    await startServer(folder, isSynced),
  ];
  const client = new Remote<IoredisCalls>('ioredis-process');
  await client.call('start', port, replicaPorts);
  return { port, client };
}

/** Writes a second. Its keys are as long as UUIDs, and nearly all are new. */
export async function runRedisBenchmark(
  { port, client }: Awaited<ReturnType<typeof startRedis>>,
  count: number,
): Promise<number> {
  const flags = [
    '-h',
    LOOPBACK,
    '-p',
    `${port}`,
    '-P',
    '64',
    '-n',
    `${count}`,
    '-r',
    `${2 ** 31 - 1}`,
    '-q',
  ];
  const command = [
    'SET',
    `${'k'.repeat(24)}__rand_int__`,
    'x'.repeat(DOCUMENT_BYTES),
    'PX',
    '3600000',
  ];
  const elapsedMs = await msOf(async () => {
    await outputOf(['redis-benchmark', ...flags, ...command]);
    await client.call('replicated');
  });
  return (count / elapsedMs) * 1000;
}
