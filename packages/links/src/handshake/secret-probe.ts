import { addAbortSignal, type Duplex } from 'node:stream';
import { CONTROL_CHANNEL, encodeFrame, FrameReader } from '../wire/frames.js';
import { decodeOpening, encodeHello } from '../wire/hello.js';

/** The peer logs it. No cluster has this name, so the hello is refused, and it gives nothing away. */
const CLUSTER = '(a member with a secret asks whether this one has none)';
const MAX_REFUSAL_BYTES = 4096;

/**
 * Whether the member at the other end of a plain stream has no secret. A failed TLS handshake cannot
 * tell, since a member that is dying hangs up in the same way. It uses the stream up.
 */
export async function hasNoSecret(stream: Duplex, signal: AbortSignal): Promise<boolean> {
  const hello = encodeHello({ cluster: CLUSTER, id: 'none', serial: 0, members: new Uint8Array() });
  const reader = new FrameReader(MAX_REFUSAL_BYTES);
  addAbortSignal(signal, stream).write(Buffer.concat(encodeFrame(CONTROL_CHANNEL, hello)));
  for await (const chunk of stream) {
    reader.push(chunk);
    const frame = reader.next();
    if (!frame) continue;
    const answer = decodeOpening(frame);
    return answer.type === 'refusal' && answer.code !== 'WRONG_SECRET';
  }
  return false;
}
