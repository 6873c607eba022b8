import { limiterFields, operations } from '@uncorded/api/internal';
import { UncordedError } from '@uncorded/error';
import { word } from '@uncorded/log';
import { flagsFor, type Invocation } from './invocation.js';
import { printJson, printLine } from './output.js';

function open(call: Invocation, name: string) {
  return {
    limiter: call.client.limiter(name, flagsFor(call, limiterFields)),
    cost: flagsFor(call, operations.limiter.consume.input).cost,
    options: { timeout: call.timeoutMs },
  };
}

export async function consume(call: Invocation, name: string, key: string) {
  const { limiter, cost, options } = open(call, name);
  const verdict = await limiter[call.flags.dryRun ? 'get' : 'consume'](key, cost, options);
  if (call.json) await printJson(verdict);
  else if (verdict.allowed) await printLine(`${verdict.remaining}`);
  if (verdict.allowed) return;
  const message = `That key is over the limit of ${word(name)}. Try again in ${Math.ceil(verdict.retryAfter / 1000)} s.`;
  throw new UncordedError('OVER_LIMIT', message);
}

export async function refund(call: Invocation, name: string, key: string) {
  const { limiter, cost, options } = open(call, name);
  await limiter.refund(key, cost, options);
  if (call.json) await printJson({ refunded: true });
}

export async function reset(call: Invocation, name: string, key: string) {
  const { limiter, options } = open(call, name);
  await limiter.reset(key, options);
  if (call.json) await printJson({ reset: true });
}
