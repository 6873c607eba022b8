import { fileURLToPath } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { Child } from '../harness/child.js';
import { median } from '../harness/figure.js';
import { startMember } from '../harness/store-cluster.js';
import { ratioAtLeast } from '../harness/table.js';
import { documentFor, newKey } from '../harness/workload.js';
import { requestRate, wrk } from '../harness/wrk.js';

/** Many short turns, since a shared machine changes its speed from one second to the next. */
const TURNS = 15;
const WARM_UP_TURNS = 2;
const path = `/v1/maps/sessions/${newKey()}`;

export const http: Benchmark = {
  name: 'http',
  summary: 'GET under wrk, beside bare node:http',
  isDefault: true,
  programs: [wrk],
  async run(progress) {
    const ours = (await startMember({ api: true })).address;
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify(documentFor(0));
    await fetch(`http://${ours}${path}`, { method: 'PUT', headers, body });
    const bareFile = fileURLToPath(new URL('bare-process.js', import.meta.url));
    const bare = (await new Child([process.execPath, bareFile]).line(/:\d+$/)).text;

    progress(`${TURNS} turns each`);
    const rates = { ours: [] as number[], bare: [] as number[] };
    for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
      rates.ours.push(await rateOf(ours));
      rates.bare.push(await rateOf(bare));
    }
    const row = {
      work: '`GET` of a document',
      ours: median(rates.ours.slice(WARM_UP_TURNS), '/s'),
      peer: median(rates.bare.slice(WARM_UP_TURNS), '/s'),
      target: ratioAtLeast(0.6),
    };
    return { subject: 'HTTP', peerName: '`node:http`', rows: [row] };
  },
};

const rateOf = (address: string) => requestRate(`http://${address}${path}`, 32);
