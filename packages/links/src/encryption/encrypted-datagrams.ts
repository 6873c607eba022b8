import { type DatagramTransport, datagramTooLarge } from '@uncorded/transport';
import type { EncryptionContext } from './context.js';
import { DatagramCipher, OVERHEAD_BYTES } from './datagram-cipher.js';
import { REPLAY_WINDOW_MS, ReplayWindow } from './replay-window.js';

const JUNK =
  'dropped a datagram that it cannot open. If a member sent it, give both the same "secret" and "cluster", and check their clocks.';
const UNTIMELY = `dropped a datagram that is late, replayed, or from a clock more than ${REPLAY_WINDOW_MS / 1000} s off. If this goes on, probes go over links: synchronise the members' clocks. If this member's was set back, restart it.`;

/** Delivers only what a holder of a secret sent just now, and only once. */
export function encryptedDatagrams(
  transport: DatagramTransport,
  { keys, clock, log, counters }: EncryptionContext,
): DatagramTransport {
  const nowMs = () => Math.floor(clock.now());
  return {
    async bind(receive) {
      const cipher = new DatagramCipher(keys);
      const window = new ReplayWindow(clock);
      const endpoint = await transport.bind((datagram, from) => {
        const plain = cipher.decrypt(datagram, nowMs());
        if (!plain) {
          counters.datagramsJunk++;
          log.warn(from, { from }, JUNK);
          return;
        }
        const verdict = window.judge(plain.sentAtMs, plain.serial);
        if (verdict === 'fresh') receive(plain.bytes, from);
        else if (verdict === 'repeated') counters.datagramsRepeated++;
        else counters.datagramsUntimely++;
        // An early one is routine just after a start, and calls for no action.
        if (verdict === 'untimely') {
          log.warn(from, { from, ageMs: nowMs() - plain.sentAtMs }, UNTIMELY);
        }
      });
      const maxDatagramBytes = endpoint.maxDatagramBytes - OVERHEAD_BYTES;
      return {
        address: endpoint.address,
        maxDatagramBytes,
        send(bytes, to) {
          if (bytes.length > maxDatagramBytes) {
            throw datagramTooLarge(bytes.length, maxDatagramBytes);
          }
          endpoint.send(cipher.encrypt(bytes, nowMs()), to);
        },
        close: () => endpoint.close(),
      };
    },
  };
}
