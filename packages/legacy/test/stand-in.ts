import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { parse } from 'node:url';
import { onTestFinished } from 'vitest';

/** As in the original, a removed entry stays in every line, and an expired one until it is read. */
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
    if (Date.now() - this.adds[id]?.ts >= this.ttl) {
      delete this.adds[id];
      delete this.removals[id];
    }
    return id in this.removals ? undefined : this.adds[id];
  }

  remove(id) {
    if (this.get(id)) this.removals[id] = id;
    this.changed();
  }

  /** What it hears goes out only with its own next change, or in a reader's first line. */
  merge({ adds, removals }) {
    this.adds = this.ttl ? { ...adds, ...this.adds } : { ...this.adds, ...adds };
    this.removals = { ...this.removals, ...removals };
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
 * would crash the original throws here too, which fails the test run. So does such a request.
 */
export async function startOriginal(ttls, { port = 0, isBeforeNode10 = false } = {}) {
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
    // It decodes nothing, knows no query, and takes what every object inherits for a set.
    const asked = url.slice('/sets/'.length).split(',');
    const names = asked.filter((name) => name in sets);
    for (const name of names) sets[name].toJSON();
    counts.streamsServed++;
    readers.set(response, names);
    response.on('close', () => readers.delete(response));
    send(response, names);
  });
  if (isBeforeNode10) server.on('upgrade', (_, socket) => socket.destroy());
  const listening = await listen(server, port);

  /** It reads the body of any status as lines, and keeps half a line for the next connection. */
  function follow(address, delayMs = 10, unfinished = '') {
    if (isStopped) return;
    const { hostname, port, path } = parse(`http://${address}/sets/${Object.keys(sets)}`);
    const request = get({ hostname, port, path, agent: false });
    requests.add(request);
    request.on('error', () => {});
    request.on('response', (response) => {
      response.setEncoding('utf8').on('error', () => {});
      response.on('data', (text) => {
        const lines = (unfinished + text).split('\n');
        unfinished = lines.pop();
        for (const line of lines) {
          counts.linesRead++;
          for (const [name, state] of Object.entries(JSON.parse(line))) sets[name].merge(state);
        }
      });
    });
    request.on('close', () => {
      requests.delete(request);
      setTimeout(() => follow(address, Math.min(2 * delayMs, 1_000), unfinished), delayMs).unref();
    });
  }

  function stop() {
    isStopped = true;
    for (const request of requests) request.destroy();
    return listening.stop();
  }
  onTestFinished(stop);
  /** Serves its sets again, as at the end of a cut. */
  const resume = () => listen(server, listening.port);
  return { ...listening, sets, counts, readers, follow, stop, resume };
}
