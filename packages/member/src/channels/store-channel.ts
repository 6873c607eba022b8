import type { Channel } from '@uncorded/links';
import type { Store } from '@uncorded/store';
import { channelNumbers } from './numbers.js';

const REPEATS_WINS = 'repeats-wins';

/** Replication. The store's `Peer` is the receiver, so frames go straight to `Peer.receive`. */
export function storeChannel(
  store: Store,
  onCaughtUp: (id: string, peerIsReady: boolean) => void,
): Channel {
  return {
    number: channelNumbers.store,
    optionalFeatures: [REPEATS_WINS],
    maxFrameBytes: store.maxFrameBytes,
    open: (sender) =>
      store.connect({
        id: sender.peer.id,
        repeatsWins: sender.peer.features.has(REPEATS_WINS),
        send: (frame) => sender.send(frame),
        close: (reason) => sender.close(reason),
        caughtUp: (peerIsReady) => onCaughtUp(sender.peer.id, peerIsReady),
      }),
  };
}
