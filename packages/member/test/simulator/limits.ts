import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { SimulatedCluster } from '../../src/simulation/cluster.js';
import { recordingLog } from '../cluster.js';

const STEPS = 300;
/** No token comes back in a run, so exactly `limit` pass. */
const LASTING = { limit: 12, window: 10 ** 10 };
const BRIEF = { limit: 4, window: 700 };
const ALGORITHMS = ['sliding-window', 'fixed-window', 'token-bucket'];

/** Requests on every member, while members join, retire and close. Gives the first broken rule. */
export async function simulateLimits(seed, voters?) {
  const network = new SimulatedNetwork({ seed, delayMs: [0.2, seed % 2 ? 3 : 25] });
  const cluster = new SimulatedCluster(network, {}, ({ name }, running) => ({
    name,
    cluster: 'uncorded',
    log: recordingLog(),
    seeds: running,
    atomic: voters && { voters },
  }));
  const { random } = network.host();
  const below = (count) => Math.floor(random.fraction() * count);
  const pick = (list) => list[below(list.length)];
  for (let count = 0; count < 3; count++) cluster.add();
  await cluster.converge();

  const requests = [];
  const waits = [];
  function request(db, rule, algorithm, key) {
    const name = `${algorithm} of ${rule.window} ms`;
    const it = { place: `${name}, key ${key}`, rule, sentAtMs: network.elapsedMs };
    requests.push(it);
    const verdict = db.createLimiter(name, { ...rule, algorithm }).consume(key);
    const note = (outcome) => Object.assign(it, outcome, { answeredAtMs: network.elapsedMs });
    waits.push(verdict.then(note, (error) => note({ error })));
  }

  for (let step = 0; step < STEPS; step++) {
    for (let count = 0; count < 8; count++)
      request(pick(cluster.members), LASTING, pick(ALGORITHMS), `${(step >> 3) + below(6)}`);
    request(pick(cluster.members), BRIEF, 'sliding-window', `${below(2)}`);
    const ready = cluster.members.filter((it) => it.isReady);
    const event = below(60);
    if (event < 3 && cluster.members.length < 6) cluster.add();
    else if (event < 6 && ready.length > (voters ?? 1)) waits.push(pick(ready).close());
    else if (event === 6 && ready.length > 0) pick(ready).retire();
    await cluster.advance(below(40));
  }
  await cluster.waitFor(Promise.all(waits), 60_000);
  return violationAmong(requests);
}

function violationAmong(requests) {
  const failed = requests.find(({ error }) => error);
  if (failed) return `no request fails: ${failed.place}: ${failed.error.message}`;
  for (const place of new Set(requests.map((it) => it.place))) {
    const asked = requests.filter((it) => it.place === place);
    const allowed = asked.filter((it) => it.allowed);
    const { limit, window } = asked[0].rule;
    for (const { sentAtMs } of allowed) {
      const { length } = allowed.filter(
        (it) => it.sentAtMs >= sentAtMs && it.answeredAtMs < sentAtMs + window - 1,
      );
      if (length > limit) return `no more than the limit pass: ${length} for ${place}`;
    }
    if (allowed.length < Math.min(limit, asked.length))
      return `no fewer than the limit pass: ${allowed.length} for ${place}`;
  }
  return undefined;
}
