import { fileURLToPath } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { Child } from '../harness/child.js';
import { debianProgram, outputOf } from '../harness/program.js';
import { startMember } from '../harness/store-cluster.js';
import { ratioAtLeast } from '../harness/table.js';
import { Trial, takeTurns } from '../harness/trial.js';
import { documentFor, newKey } from '../harness/workload.js';

const ROUNDS = 3;
const path = `/v1/maps/sessions/${newKey()}`;

export const http: Benchmark = {
  name: 'http',
  summary: 'GET under wrk, beside bare node:http',
  isDefault: true,
  programs: [debianProgram('wrk', ['wrk', '--version'])],
  async run(progress) {
    const ours = new Trial(async () => {
      const { address } = await startMember({ api: true });
      const headers = { 'content-type': 'application/json' };
      await fetch(`http://${address}${path}`, {
        method: 'PUT',
        headers,
        body: JSON.stringify(documentFor(0)),
      });
      return load(address);
    });
    const bare = new Trial(async () => {
      const child = new Child([
        process.execPath,
        fileURLToPath(new URL('bare-process.js', import.meta.url)),
      ]);
      return load((await child.line(/:\d+$/)).text);
    });
    await takeTurns(ROUNDS, [ours, bare], progress);
    const row = {
      work: '`GET` of a document',
      ours: ours.median('rate', '/s'),
      peer: bare.median('rate', '/s'),
      target: ratioAtLeast(0.6),
    };
    return { subject: 'HTTP', peerName: '`node:http`', rows: [row] };
  },
};

/** A second to warm up, and two that count. */
async function load(address: string): Promise<{ rate: number }> {
  const wrk = (seconds: number) =>
    outputOf(['wrk', '-t1', '-c32', `-d${seconds}s`, `http://${address}${path}`]);
  await wrk(1);
  const output = await wrk(2);
  const rate = /Requests\/sec:\s*([\d.]+)/.exec(output)?.[1];
  if (!rate || /Non-2xx|Socket errors/.test(output))
    throw new Error(`wrk saw failures:\n${output}`);
  return { rate: Number(rate) };
}
