import { UncordedError } from '@uncorded/error';
import type { Client } from 'undici';
import { FOLLOWER_HEADER } from '../format.js';
import { legacyLimits } from '../limits.js';
import { targetFor } from '../set-names.js';

/** Reads a peer's stream of those sets. It should never end, so this only rejects. */
export function readStream(
  address: string,
  names: readonly string[],
  signal: AbortSignal,
  onData: (chunk: Buffer) => void,
): Promise<never> {
  const client = createClient(address);
  return new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    client.dispatch(
      {
        method: 'GET',
        path: targetFor(names),
        headers: { [FOLLOWER_HEADER]: '1' },
      },
      {
        // undici tells this form of handler from its older one by this method.
        onRequestStart() {},
        onResponseStart(controller, status) {
          if (status > 200) controller.abort(notAnOriginal(`answered with status ${status}`));
        },
        onResponseData(_controller, chunk) {
          if (!signal.aborted) onData(chunk);
        },
        onResponseEnd: () => reject(notAnOriginal('ended its stream')),
        onResponseError: (_controller, error) => reject(error),
      },
    );
  }).finally(() => client.destroy());
}

export function notAnOriginal(fault: string): UncordedError {
  return new UncordedError(
    'NOT_AN_ORIGINAL',
    `The peer ${fault}. Check that this address and port are those of an Uncorded.`,
  );
}

function createClient(address: string): Client {
  // undici's main entry would install a global dispatcher, which the application's `fetch` obeys.
  const BareClient: typeof Client = require('undici/lib/dispatcher/client.js');
  return new BareClient(`http://${address}`, {
    bodyTimeout: 0,
    connect: {
      timeout: legacyLimits.connectTimeoutMs,
      keepAliveInitialDelay: legacyLimits.tcpKeepAliveMs,
    },
  });
}
