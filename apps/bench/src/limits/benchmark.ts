import { fileURLToPath } from 'node:url';
import type { Benchmark } from '../harness/benchmark.js';
import { Child } from '../harness/child.js';
import { formatNumber, greatest, median } from '../harness/figure.js';
import { type Row, ratioAtMost } from '../harness/table.js';
import type { Cost } from './cost.js';

/** One line of JSON from the measured process. `tenth` is the cost of a tenth of the input. */
export interface Report {
  work: string;
  costs: Cost[];
  tenth?: Cost[];
}

const HEAP_MB = 256;
const REFUSAL_MS = 100;
/** Linear is 10 and quadratic is 100. Caches make a large input somewhat dearer by the byte. */
const TIME_RATIO = 20;
const MEMORY_RATIO = 15;

export const limits: Benchmark = {
  name: 'limits',
  summary: 'how soon input past each limit is refused, and how cost grows below it',
  isDefault: false,
  programs: [],
  async run(progress) {
    const script = fileURLToPath(new URL('limits-process.js', import.meta.url));
    const child = new Child([
      process.execPath,
      `--max-old-space-size=${HEAP_MB}`,
      '--expose-gc',
      // Buffers that were freed in the background would hide as many new ones from the count.
      '--no-concurrent-array-buffer-sweeping',
      script,
    ]);
    const rows: Row[] = [];
    for (let index = 0; ; index++) {
      const { text } = await child.until(
        'its next figure',
        (lines) => lines.filter(({ text }) => /^({"work"|done$)/.test(text))[index],
      );
      if (text === 'done') break;
      const report: Report = JSON.parse(text);
      progress(report.work);
      rows.push(...(report.tenth ? growthRows(report, report.tenth) : [refusalRow(report)]));
    }
    return { subject: `With a heap of ${HEAP_MB} MB`, peerName: 'A tenth of the input', rows };
  },
};

function refusalRow({ work, costs }: Report): Row {
  const { value, text } = greatest(
    costs.map(({ wallMs }) => wallMs),
    'ms',
  );
  const cpuMs = Math.max(...costs.map(({ cpuMs }) => cpuMs));
  return {
    work: `Refusing ${work}`,
    ours: { value, text: `${text}; processor up to ${formatNumber(cpuMs)} ms` },
    target: { text: `each within ${REFUSAL_MS} ms`, isMet: (ms) => ms <= REFUSAL_MS },
  };
}

function growthRows({ work, costs }: Report, tenth: Cost[]): Row[] {
  const row = (name: string, unit: string, ratio: number, read: (cost: Cost) => number) => ({
    work: `${work}: ${name}`,
    ours: median(costs.map(read), unit),
    peer: median(tenth.map(read), unit),
    target: ratioAtMost(ratio),
  });
  return [
    row('time', 'µs', TIME_RATIO, ({ cpuMs }) => cpuMs * 1000),
    row('memory', 'kB', MEMORY_RATIO, ({ allocatedBytes }) => allocatedBytes / 1000),
  ];
}
