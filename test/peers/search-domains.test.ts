import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { runProgram } from '../support/processes.js';
import { requireProgram } from '../support/programs.js';
import { read } from '../support/workspace.js';

const RESOLV_CONF = `nameserver 127.0.0.1
search prod.svc.cluster.test svc.cluster.test
options ndots:5
`;
const zone = {
  'web.prod.svc.cluster.test': { A: ['127.0.0.2'] },
  'web.other.svc.cluster.test': { A: ['127.0.0.3'] },
  '_peer._tcp.web.prod.svc.cluster.test': { SRV: [['web.prod.svc.cluster.test', 7000]] },
  'broken.prod.svc.cluster.test': 'SERVFAIL',
  'broken.svc.cluster.test': {},
  'later.prod.svc.cluster.test': 'SERVFAIL',
  'later.svc.cluster.test': { A: ['127.0.0.4'], SRV: [['later.svc.cluster.test', 7000]] },
  'fenced.prod.svc.cluster.test': 'REFUSED',
  'fenced.svc.cluster.test': { A: ['127.0.0.5'] },
};
const cases = [
  [{ name: 'web' }, ['http://127.0.0.2:8199']],
  [{ name: 'web.other' }, ['http://127.0.0.3:8199']],
  [{ name: '_peer._tcp.web', type: 'SRV' }, ['http://127.0.0.2:7000']],
  [{ name: 'nobody' }, []],
  [{ name: 'broken' }, 'DNS_FAILED'],
  [{ name: 'broken', type: 'SRV' }, 'DNS_FAILED'],
  [{ name: 'later' }, ['http://127.0.0.4:8199']],
  [{ name: 'later', type: 'SRV' }, ['http://127.0.0.4:7000']],
  [{ name: 'fenced' }, ['http://127.0.0.5:8199']],
];

test('short names resolve as in a pod, in a namespace with its own resolv.conf', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const resolvConf = join(folder, 'resolv.conf');
  writeFileSync(resolvConf, RESOLV_CONF);
  const server = ts.transpile(read('packages/discovery/test/dns-server.ts'), { target: 'ESNext' });
  const program = `${server}
    import { dnsDiscovery } from '@uncorded/discovery';
    const { close } = await startDnsServer(${JSON.stringify(zone)}, 53);
    const outcomes = ${JSON.stringify(cases)}.map(([options]) => new Promise((resolve) => {
      const found = dnsDiscovery(options).on('peer-added', () => {});
      found.on('answer', () => resolve(found.peers())).on('error', ({ code }) => resolve(code));
    }));
    console.log(JSON.stringify(await Promise.all(outcomes)));
    close();`;
  const ip = requireProgram('ip', 'iproute2');
  const setUp = `${ip} link set lo up && mount --bind "$0" /etc/resolv.conf && exec "$@"`;
  const unshare = requireProgram('unshare', 'util-linux');
  const under = [unshare, '--net', '--mount', 'sh', '-c', setUp, resolvConf];
  const result = await runProgram(program, { cwd: 'packages/discovery', under });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(result.stdout)).toEqual(cases.map(([, outcome]) => outcome));
});
