import { createInterface } from 'node:readline';
import { operations } from '@uncorded/api/internal';
import type { RecoveryPlan } from '@uncorded/client';
import { UncordedError } from '@uncorded/error';
import { counted, inert, word } from '@uncorded/log';
import { onlyUrl, usageError } from '../remote.js';
import { flagsFor, type Invocation } from './invocation.js';
import { printJson, printLine, printTable } from './output.js';

export async function leases({ client, json, timeoutMs }: Invocation) {
  const all = await client.leases({ timeout: timeoutMs });
  if (json) {
    for (const lease of all) await printJson(lease);
    return;
  }
  const rows = all.map(({ name, holder, fence, leftMs }) => [
    word(name),
    word(holder),
    `${fence}`,
    `${(leftMs / 1000).toFixed(1)}s`,
  ]);
  await printTable([['NAME', 'HOLDER', 'FENCE', 'LEFT'], ...rows]);
}

export async function sync(call: Invocation) {
  const url = onlyUrl(call, 'sync');
  await call.client.sync({
    ...flagsFor(call, operations.member.sync.options),
    timeout: call.timeoutMs,
  });
  if (call.json) await printJson({ url, synced: true });
}

export async function recover(call: Invocation) {
  const { client, flags, json } = call;
  const url = onlyUrl(call, 'recover');
  const plan = await client.recoveryPlan();
  process.stderr.write(describe(plan));
  if (!flags.yes) {
    if (!(await confirms('recover'))) throw notRecovered('The answer was not "yes".');
    // Voters may have come or gone while the question stood.
    const { from, missing } = await client.recoveryPlan();
    if (from !== plan.from || missing !== plan.missing) {
      throw notRecovered('The voters changed meanwhile. Run it again to see what may be lost now.');
    }
  }
  const done = await client.recoverQuorum();
  if (json) await printJson({ url, recovered: true, ...done });
  else await printLine('Recovered. The atomic tier serves calls again.');
}

export async function discardSetAside(call: Invocation) {
  const url = onlyUrl(call, 'discard what it has set aside');
  if (!call.flags.yes) {
    process.stderr.write('This erases writes that no other log may hold. Export them first.\n');
    if (!(await confirms('erase')))
      throw new UncordedError('NOT_DISCARDED', 'The answer was not "yes". Nothing was changed.');
  }
  await call.client.call('discardSetAside');
  if (call.json) await printJson({ url, discarded: true });
  else await printLine(inert(`${url} has erased the log that it had set aside.`));
}

function describe({ from, seats, missing, leaseWaitMs, warning }: RecoveryPlan): string {
  const lines = [
    `The atomic tier has no majority. Out of reach: ${missing} of ${counted(seats, 'voter')}.`,
    from && `A recovery goes on from the log of member ${from}.`,
    leaseWaitMs > 0 &&
      `Leases that may still be held are waited out, for up to ${Math.ceil(leaseWaitMs / 1000)} s.`,
    warning,
    'Make sure that the missing voters are gone for good.',
  ];
  return lines.map((line) => (line ? `${inert(line)}\n` : '')).join('');
}

async function confirms(verb: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw usageError(
      'There is no terminal to ask on, so nothing was changed. To go on, add --yes.',
    );
  }
  process.stderr.write(`Type "yes" to ${verb}: `);
  const lines = createInterface({ input: process.stdin });
  const { value: answer = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return answer.trim().toLowerCase() === 'yes';
}

const notRecovered = (why: string) =>
  new UncordedError('NOT_RECOVERED', `${why} Nothing was changed.`);
