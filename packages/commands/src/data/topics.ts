import { messageOf } from '@uncorded/error';
import { usageError } from '../remote.js';
import { stopRequest } from '../stop-request.js';
import { readValue } from './input.js';
import type { Invocation } from './invocation.js';
import { note, printJson } from './output.js';
import { confirmationOf } from './writes.js';

export async function publish(
  { client, flags, json }: Invocation,
  topic: string,
  argument?: string,
) {
  await client.publish(topic, await readValue(argument, flags));
  if (json) await printJson({ topic });
}

export async function subscribe(call: Invocation, topic: string) {
  const { client, json } = call;
  const { peers, timeout } = confirmationOf(call);
  if (peers === 'majority') throw usageError('--peers must be a whole number, or all.');
  await client.subscribe(
    topic,
    (message, info) => printJson(json ? { type: 'message', message, ...info } : message),
    {
      peers,
      timeout,
      onError: (error) => note(messageOf(error)),
      onGap({ cause }) {
        note('Some messages may have been missed.');
        return json && printJson({ type: 'gap', code: cause.code });
      },
    },
  );
  if (process.stderr.isTTY) note('Subscribed. Ctrl-C ends it.');
  await stopRequest();
}
