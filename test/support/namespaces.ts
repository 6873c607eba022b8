import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { cli, clientOf, startNode } from './processes.js';
import { requireProgram } from './programs.js';

export type Host = ReturnType<ReturnType<typeof createNetwork>['addHost']>;

export interface Rule {
  /** Every sender, if left out. */
  from?: { ip: string };
  only?: 'udp' | 'tcp';
  /** Answers as a closed port would, instead of staying silent. */
  refuse?: boolean;
}

/** Runs inside a namespace, and makes the HTTP requests of a test, which has no route there. */
const FETCHER = `
  process.on('message', async ({ id, url, init }) => {
    try {
      const response = await fetch(url, init);
      process.send({ id, status: response.status, body: await response.text() });
    } catch (error) {
      process.send({ id, error: String(error.cause ?? error) });
    }
  });`;

/**
 * Hosts in network namespaces, on a bridge that has a namespace too, so the machine's own network
 * is never touched and cannot be reached. All of it goes when the test ends.
 */
export function createNetwork() {
  requireProgram('ip', 'iproute2');
  requireProgram('nft', 'nftables');
  if (process.getuid?.() !== 0) throw new Error('Network namespaces need root. Run this as root.');
  const prefix = `uncorded-${randomBytes(4).toString('hex')}`;
  const hub = createNamespace(`${prefix}-hub`);
  hub.run('ip link add name hub up type bridge');
  const hosts: ReturnType<typeof addHost>[] = [];

  /** With `linkLocalFirst`, an interface that leads nowhere comes before the real one. */
  function addHost({ linkLocalFirst = false } = {}) {
    const number = hosts.length + 1;
    const ip = `192.0.2.${number}`;
    const namespace = createNamespace(`${prefix}-${number}`);
    const { name, run } = namespace;
    run('ip link set lo up');
    if (linkLocalFirst) {
      run('ip link add name eth0 type veth peer name loose');
      run(`ip address add 169.254.0.${number}/16 dev eth0`);
      run('ip link set loose up');
      run('ip link set eth0 up');
    }
    hub.run(`ip link add name port${number} type veth peer name eth1 netns ${name}`);
    hub.run(`ip link set port${number} master hub up`);
    run(`ip address add ${ip}/24 dev eth1`);
    run('ip link set eth1 up');
    run('nft add table ip faults');
    run('nft add chain ip faults input { type filter hook input priority 0 ; }');
    waitUntilUp(hub, `port${number}`);
    for (const device of linkLocalFirst ? ['eth0', 'eth1'] : ['eth1'])
      waitUntilUp(namespace, device);
    return createHost(namespace, ip);
  }

  return {
    addHost(options?: Parameters<typeof addHost>[0]) {
      hosts.push(addHost(options));
      return hosts.at(-1)!;
    },
    /** Drops all traffic between the two groups, both ways. */
    partition(groupA: typeof hosts, groupB: typeof hosts) {
      for (const a of groupA) {
        for (const b of groupB) {
          a.block({ from: b });
          b.block({ from: a });
        }
      }
    },
    heal() {
      for (const host of hosts) host.unblock();
    },
  };
}

/** The kernel may take a second to notice a carrier, and until then Node omits the interface. */
function waitUntilUp({ name, run }: Namespace, device: string): void {
  const deadlineMs = performance.now() + 10_000;
  while (!run(`ip link show dev ${device}`).includes('state UP')) {
    if (performance.now() > deadlineMs) throw new Error(`${device} in ${name} did not come up.`);
  }
}

function createHost({ under, run }: Namespace, ip: string) {
  let fetcher: ReturnType<typeof startFetcher> | undefined;
  const fetchInside = (url: string, init?: RequestInit) => {
    fetcher ??= startFetcher(under);
    return fetcher(url, init);
  };
  const node = (args: string[], options = {}) => startNode(args, { ...options, under });
  return {
    ip,
    /** Runs a command, split at spaces, and gives its output. */
    run,
    /** As `startNode`, on this host. */
    startNode: node,
    /** As `fetch`, from this host, for bodies that are text. */
    fetch: fetchInside,
    /** Starts `uncorded serve`, on port 8199 unless told, and waits until it is ready. */
    async startMember(args: string[] = [], env = {}) {
      // The test's requests come from the host's own address, which is not loopback.
      const member = node([cli, 'serve', '--host', ip, '--allow', ip, ...args], { env });
      const [, address] = await member.printed(/"address":"([^"]+)".*"msg":"serving"/);
      return { ...member, ...clientOf(address!, fetchInside) };
    },
    /** Stops packets that come in from other hosts. */
    block({ from, only, refuse }: Rule = {}) {
      const match = `nft add rule ip faults input iifname eth1${from ? ` ip saddr ${from.ip}` : ''}`;
      for (const protocol of only ? [only] : ['udp', 'tcp']) {
        const refusal = protocol === 'tcp' ? 'reject with tcp reset' : 'reject';
        run(`${match} ip protocol ${protocol} ${refuse ? refusal : 'drop'}`);
      }
    },
    unblock() {
      run('nft flush chain ip faults input');
    },
  };
}

type Namespace = ReturnType<typeof createNamespace>;

function createNamespace(name: string) {
  // This waits for its input to end, so it cleans up even after a test run that is killed.
  const script = 'read -r _; ip netns pids "$0" | xargs -r kill -KILL; ip netns delete "$0"';
  const cleaner = spawn('sh', ['-c', script, name], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const cleaned = once(cleaner, 'close');
  execFileSync('ip', ['netns', 'add', name]);
  onTestFinished(async () => {
    cleaner.stdin.end();
    const [code] = await cleaned;
    if (code !== 0) throw new Error(`A namespace is left. Run: ip netns delete ${name}`);
  });
  const enter = ['netns', 'exec', name];
  return {
    name,
    under: ['ip', ...enter],
    run: (command: string) =>
      execFileSync('ip', [...enter, ...command.split(' ')], { encoding: 'utf8' }),
  };
}

function startFetcher([command, ...args]: string[]) {
  const child = spawn(command!, [...args, process.execPath, '--eval', FETCHER], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  type Reply = { id: number; status: number; body: string; error?: string };
  const waiting = new Map<number, (reply: Reply) => void>();
  child.on('message', (reply: Reply) => waiting.get(reply.id)?.(reply));
  let lastId = 0;
  return async (url: string, init?: RequestInit) => {
    const id = ++lastId;
    child.send({ id, url, init });
    const { status, body, error } = await new Promise<Reply>((resolve) => waiting.set(id, resolve));
    waiting.delete(id);
    if (error) throw new Error(`${url}: ${error}`);
    return new Response(body || null, { status });
  };
}
