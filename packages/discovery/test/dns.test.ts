import { dnsDiscovery } from '@uncorded/discovery';
import { expect, onTestFinished, test } from 'vitest';
import { expandName } from '../src/search-domains.js';
import { startDnsServer } from './dns-server.js';
import { firstOutcome, listen } from './listen.js';

const name = 'peers.test';
const IPV6 = '0:0:0:0:0:0:0:1';

async function discover(zone, options = {}) {
  const { servers, close } = await startDnsServer(zone);
  onTestFinished(close);
  return dnsDiscovery({ name, servers, interval: 10, ...options });
}

test('A records are followed as they change, whatever their time to live', async () => {
  const zone = { [name]: { A: ['127.0.0.2', '127.0.0.3'] } };
  const { next } = listen(await discover(zone));
  expect(await next()).toEqual(['http://127.0.0.2:8199', 'http://127.0.0.3:8199']);
  zone[name].A = ['127.0.0.4'];
  expect(await next()).toEqual(['http://127.0.0.4:8199']);
});

test('AAAA records become URLs, and options may come as text', async () => {
  const discovery = await discover({ [name]: { AAAA: [IPV6] } }, { type: 'aaaa', port: '9000' });
  expect(await firstOutcome(discovery)).toEqual(['http://[::1]:9000']);
});

test.each([
  [undefined, ['http://127.0.0.2:7001', 'http://127.0.0.2:8199', 'http://[::1]:7002']],
  [9000, ['http://127.0.0.2:9000', 'http://[::1]:9000']],
])('SRV targets become addresses, with port %s', async (port, peers) => {
  const SRV = Object.entries({ 'a.test': 7001, 'b.test': 7002, 'gone.test': 7003, '.': 0 });
  const zone = {
    [name]: { SRV: [...SRV, ['a.test', 0]] },
    'a.test': { A: ['127.0.0.2'] },
    'b.test': { AAAA: [IPV6] },
  };
  expect(await firstOutcome(await discover(zone, { type: 'SRV', port }))).toEqual(peers);
});

test.each(['A', 'AAAA', 'SRV'])('no name, or no %s record, is an empty answer', async (type) => {
  expect(await firstOutcome(await discover({}, { type }))).toEqual([]);
  expect(await firstOutcome(await discover({ [name]: {} }, { type }))).toEqual([]);
});

test('SERVFAIL is an error that names the name, and the list stands', async () => {
  const zone = { [name]: { A: ['127.0.0.2'] } };
  const { next, events } = listen(await discover(zone));
  await next();
  zone[name] = 'SERVFAIL';
  expect(await next()).toMatchObject({
    code: 'DNS_FAILED',
    message: expect.stringContaining(name),
  });
  expect(events).toEqual(['+http://127.0.0.2:8199']);
});

test('silence is an error that names the name', async () => {
  const error = await firstOutcome(await discover({ [name]: 'silence' }, { timeout: 50 }));
  expect(error).toMatchObject({
    code: 'DISCOVERY_TIMEOUT',
    message: expect.stringContaining(name),
  });
});

test('one failing SRV target fails the poll, rather than shortening the list', async () => {
  const zone = { [name]: { SRV: [['a.test', 1]] }, 'a.test': 'SERVFAIL' };
  const error = await firstOutcome(await discover(zone, { type: 'SRV' }));
  expect(error.message).toContain('a.test (for peers.test)');
});

test.each([
  ['web', 'search a.test b.test\noptions ndots:5', ['web.a.test', 'web.b.test', 'web']],
  ['web.prod', 'search a.test\r\noptions edns0 ndots:5\r\n', ['web.prod.a.test', 'web.prod']],
  ['web.prod', 'search a.test # b.test', ['web.prod', 'web.prod.a.test']],
  ['web', 'search a.test\ndomain b.test\n; search c.test', ['web.b.test', 'web']],
  ['web.', 'search a.test', ['web.']],
  ['web', 'search .', ['web']],
])('%s with %j is tried as %j', (short, resolvConf, names) => {
  expect(expandName(short, resolvConf)).toEqual(names);
});

test.each([
  [undefined, 'name'],
  [{ name: 'peers.test:8199' }, 'name'],
  [{ name, type: 'MX' }, 'type'],
  [{ name, port: 0 }, 'port'],
  [{ name, interval: -1 }, 'interval'],
  [{ name, servers: [] }, 'servers'],
  [{ name, servers: ['dns.test'] }, 'servers'],
  [{ name, servers: ['127.0.0.1:0'] }, 'servers'],
  [{ name, server: '127.0.0.1' }, '"server"'],
])('%j is refused at once', (options, option) => {
  const message = expect.stringMatching(`option ${option}(:| here)`);
  expect(() => dnsDiscovery(options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message }),
  );
});
