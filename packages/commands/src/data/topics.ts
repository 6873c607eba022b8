import { operations } from '@uncorded/api/internal';
import { messageOf } from '@uncorded/error';
import { stopRequest } from '../stop-request.js';
import { readValue } from './input.js';
import { type Invocation, optionsFor } from './invocation.js';
import { note, printJson } from './output.js';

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
  await client.subscribe(
    topic,
    (message, info) => printJson(json ? { type: 'message', message, ...info } : message),
    {
      ...optionsFor(call, operations.topic.subscribe),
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
