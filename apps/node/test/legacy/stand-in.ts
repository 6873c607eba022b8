import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** Like the original's, it forgets nothing: removed and expired entries stay in every line. */
class OldSet {
  adds = {};
  removals = {};

  constructor(ttl, changed) {
    this.ttl = ttl;
    this.changed = changed;
  }

  add(doc, id = randomUUID()) {
    this.adds[id] = this.ttl ? { id, doc, ts: Date.now() } : { id, doc };
    this.changed();
    return this.adds[id];
  }

  get(id) {
    const entry = this.adds[id];
    const isGone = !entry || id in this.removals || Date.now() - entry.ts >= this.ttl;
    return isGone ? undefined : entry;
  }

  remove(id) {
    this.removals[id] = id;
    this.changed();
  }

  /** It passes on what it hears, which is the hardest case for echoes. */
  merge({ adds, removals }) {
    const before = JSON.stringify(this);
    this.adds = { ...adds, ...this.adds };
    this.removals = { ...removals, ...this.removals };
    if (JSON.stringify(this) !== before) this.changed();
  }

  toJSON() {
    return { adds: this.adds, removals: this.removals };
  }
}

export async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  };
  onTestFinished(stop);
  return { port: server.address().port, address: `127.0.0.1:${server.address().port}`, stop };
}

/**
 * A stand-in for a process of the original Uncorded, with sets given as `{ name: ttl }`. A line that
 * would crash the original throws here too, which fails the test run.
 */
export async function startOriginal(ttls, port = 0) {
  const readers = new Map();
  const requests = new Set();
  const counts = { streamsServed: 0, linesSent: 0, linesRead: 0 };
  let isStopped = false;

  const send = (response, names) => {
    counts.linesSent++;
    response.write(`${JSON.stringify(Object.fromEntries(names.map((it) => [it, sets[it]])))}\r\n`);
  };
  const changed = (name) => {
    for (const [response, names] of readers) if (names.includes(name)) send(response, [name]);
  };
  const sets = Object.fromEntries(
    Object.entries(ttls).map(([name, ttl]) => [name, new OldSet(ttl, () => changed(name))]),
  );

  const server = createServer(({ url }, response) => {
    if (!url.startsWith('/sets/')) return void response.writeHead(url === '/' ? 200 : 404).end();
    const asked = decodeURIComponent(url.slice('/sets/'.length)).split(',');
    const names = asked.filter((name) => name in sets);
    counts.streamsServed++;
    readers.set(response, names);
    response.on('close', () => readers.delete(response));
    send(response, names);
  });
  const listening = await listen(server, port);

  function follow(address, delayMs = 10) {
    if (isStopped) return;
    const request = get(`http://${address}/sets/${Object.keys(sets)}`, { agent: false });
    requests.add(request);
    request.on('error', () => {});
    request.on('response', (response) => {
      createInterface({ input: response })
        .on('error', () => {})
        .on('line', (line) => {
          counts.linesRead++;
          for (const [name, state] of Object.entries(JSON.parse(line))) sets[name].merge(state);
        });
    });
    request.on('close', () => {
      requests.delete(request);
      setTimeout(() => follow(address, Math.min(2 * delayMs, 1_000)), delayMs).unref();
    });
  }

  function stop() {
    isStopped = true;
    for (const request of requests) request.destroy();
    return listening.stop();
  }
  onTestFinished(stop);
  return { ...listening, sets, counts, readers, follow, stop };
}
