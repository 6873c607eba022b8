import { operations } from '@uncorded/api/internal';
import type { MessageListener, SubscribeOptions } from '@uncorded/client';
import { messageOf } from '@uncorded/error';
import { word } from '@uncorded/log';
import { usageError } from '../remote.js';
import { stopRequest } from '../stop-request.js';
import { readValue } from './input.js';
import { type Invocation, optionsFor } from './invocation.js';
import { jsonOf, note, printJson, printLine } from './output.js';

export async function publish(
  { client, flags, json }: Invocation,
  topic: string,
  argument?: string,
) {
  await client.publish(topic, await readValue(argument, flags));
  if (json) await printJson({ topic });
}

export async function subscribe(call: Invocation, topic?: string) {
  const { client, flags, json } = call;
  const { prefix } = flags;
  const options: SubscribeOptions<object> = {
    ...optionsFor(call, operations.topic.subscribe),
    onError: (error) => note(messageOf(error)),
    onGap({ cause }) {
      note('Some messages may have been missed.');
      return json && printJson({ type: 'gap', code: cause.code });
    },
  };
  const show: MessageListener = (message, info) => {
    if (json) return printJson({ type: 'message', message, ...info });
    return topic === undefined
      ? printLine(`${word(info.topic)}\t${jsonOf(message)}`)
      : printJson(message);
  };
  if (topic !== undefined && prefix === undefined) await client.subscribe(topic, show, options);
  else if (topic === undefined && prefix !== undefined)
    await client.subscribe({ prefix }, show, options);
  else throw usageError('Give either a topic or --prefix.');
  if (process.stderr.isTTY) note('Subscribed. Ctrl-C ends it.');
  await stopRequest();
}
