import { debianProgram, outputOf } from './program.js';

export const wrk = debianProgram('wrk', ['wrk', '--version']);

/** The requests answered in one second. Any that fails is an error. */
export async function requestRate(url: string, connections: number, header?: string) {
  const flags = ['-t1', `-c${connections}`, '-d1s', ...(header ? ['-H', header] : [])];
  const output = await outputOf(['wrk', ...flags, url]);
  const rate = /Requests\/sec:\s*([\d.]+)/.exec(output)?.[1];
  if (!rate || /Non-2xx|Socket errors/.test(output))
    throw new Error(`wrk saw failures:\n${output}`);
  return Number(rate);
}
