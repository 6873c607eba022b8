import { isError } from '@uncorded/error/internal';
import { systemClock, systemRandom } from '@uncorded/transport';
import { Caches } from './caches/caches.js';
import { noPeers } from './caches/peers.js';
import { Announcer } from './changes/announcer.js';
import { Catalogue } from './collections/catalogue.js';
import type { CollectionContext } from './collections/context.js';
import { Increments } from './collections/increments.js';
import { rulesOf } from './collections/kinds.js';
import { resolveLimits } from './limits.js';
import { uuidSource } from './replica/ids.js';
import { Replica } from './replica/replica.js';
import { Flushes } from './replication/flushes.js';
import { Pushes } from './replication/pushes.js';
import { Replicator } from './replication/replicator.js';
import { Persistence } from './storage/persistence.js';
import type { WhenStored } from './storage/storage.js';
import { Unstored } from './storage/unstored.js';
import type { StoreOptions } from './store-types.js';
import { AtMostOnce } from './take/at-most-once.js';

/** Makes the parts of a store, and connects them. The storage reads and fills `notes`. */
export function assemble(options: StoreOptions, notes: Map<string, string>) {
  const { clock = systemClock, random = systemRandom, storage } = options;
  const { onError = warn, onStorageError = warn, onWarning = warn } = options;
  const { onClockSkew = () => {}, onClone = () => {}, isCutOff = () => false } = options;
  const { livePeers = () => Array.from(replicator.peers(), ({ id }) => id) } = options;
  let lostChannels = 0;
  const { isMissingPeers = () => lostChannels > 0 } = options;
  const limits = resolveLimits(options.limits);
  const whenStored: WhenStored = (callback) =>
    persistence ? persistence.whenStored(callback) : callback();

  const pushes = new Pushes(clock);
  const unstored = storage && new Unstored();
  const announcer = new Announcer(clock, limits, onError);
  const replica = new Replica({
    clock,
    random,
    limits,
    pushes,
    unstored,
    announcer,
    rulesOf,
    isMissingPeers,
  });
  const catalogue = new Catalogue({ clock, replica, announcer, onError, onWarning });
  const replicator: Replicator = new Replicator({
    replica,
    pushes,
    clock,
    limits,
    whenStored,
    isEncrypted: options.isEncrypted ?? false,
    onClockSkew,
    connected: (peer) => {
      lostChannels = Math.max(0, lostChannels - 1);
      issuer.announceTo(peer);
    },
    received: (peer, frame) => atMostOnce.received(peer, frame),
    confirmed: ({ id, confirmedUpTo }) => {
      flushes.confirmed(id, confirmedUpTo);
      atMostOnce.peersChanged();
    },
    closed: (peer) => {
      lostChannels++;
      atMostOnce.peerClosed(peer);
      flushes.channelClosed(peer.id);
      flushes.livePeersChanged();
    },
  });
  const askPeers = () => replicator.askPeers();
  const flushes = new Flushes({
    clock,
    limits,
    hasStorage: options.storage !== undefined,
    whenStored,
    livePeers,
    isCutOff,
    askPeers,
  });
  const ttlOf = (id: string) => catalogue.ttlOf(id);
  const persistence: Persistence | undefined =
    unstored &&
    new Persistence({
      storage,
      clock,
      replica,
      unstored,
      notes,
      claim: () => issuer.claim(),
      onClaim: (replicas) => issuer.reclaim(replicas),
      onError: onStorageError,
    });
  const atMostOnce: AtMostOnce = new AtMostOnce({
    clock,
    limits,
    replica,
    replicator,
    pushes,
    ttlOf,
    disk: persistence,
    isRetiring: options.isRetiring ?? (() => false),
    onClone,
  });
  const { takes, issuer } = atMostOnce;
  const increments = new Increments(replica, clock);
  const uuid = uuidSource(random, (collection, keys) =>
    replica.dots.prefetchKeys(collection, keys),
  );
  const peers = options.cachePeers ?? noPeers;
  const caches = new Caches({ replica, clock, random, limits, peers, onError });
  replica.caches = caches;
  const context: CollectionContext = {
    replica,
    clock,
    limits,
    announcer,
    increments,
    takes,
    caches,
    uuid,
  };
  return { context, catalogue, replicator, flushes, atMostOnce, persistence };
}

function warn(error: unknown): void {
  process.emitWarning(isError(error) ? error : String(error));
}
