import type { Channel } from '@uncorded/links';
import type { Store } from '@uncorded/store';
import { channelNumbers } from './numbers.js';

/** Replication. The store's `Peer` is the receiver, so frames go straight to `Peer.receive`. */
export function storeChannel(
  store: Store,
  onCaughtUp: (id: string, peerIsReady: boolean) => void,
): Channel {
  return {
    number: channelNumbers.store,
    // Without it, a member of 0.1 that lost an answer reports our next "no" as ISSUER_UNREACHABLE.
    optionalFeatures: ['repeats-wins'],
    maxFrameBytes: store.maxFrameBytes,
    open: (sender) =>
      store.connect({
        id: sender.peer.id,
        send: (frame) => sender.send(frame),
        close: (reason) => sender.close(reason),
        caughtUp: (peerIsReady) => onCaughtUp(sender.peer.id, peerIsReady),
      }),
  };
}
