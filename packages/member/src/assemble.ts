import { AtomicTier } from '@uncorded/atomic/internal';
import { outageOf, suspectsAmong } from '@uncorded/health/internal';
import { createLinkContext } from '@uncorded/links';
import { createStore, type Store } from '@uncorded/store';
import { randomId } from '@uncorded/swim/internal';
import { hostOf } from '@uncorded/transport/internal';
import { ReadsChannel } from './caches/reads-channel.js';
import { Turns } from './caches/turns.js';
import { isCutOff, type MemberContext } from './context.js';
import { conditionsOf } from './health/conditions.js';
import { HealthChannel } from './health/health-channel.js';
import { type LoggedStorage, loggedStorage } from './lifecycle/storage-log.js';
import { Limiters } from './limiters/limiters.js';
import { splitLimits } from './limits.js';
import type { MemberOptions } from './member-options.js';
import { KeyOwners, type KeyOwnersOptions } from './owners/key-owners.js';
import { PresenceChannel } from './presence/presence-channel.js';
import { Topics } from './topics/topics.js';

/** What the parts ask of the member, which knows it only once it listens. */
interface MemberHooks {
  livePeers(): Iterable<string> | undefined;
  linkedPeers: KeyOwnersOptions['livePeers'];
  /** The live peers that it knows of so far, even before it is ready. */
  knownPeers(): Iterable<string>;
  address(): string | undefined;
  onError(error: unknown): void;
  onClone(memberId: string): void;
  onTwin(memberId: string): void;
}

/** Makes the parts of a member that need no network. */
export function assemble(
  options: MemberOptions,
  { livePeers, linkedPeers, knownPeers, address, onError, onClone, onTwin }: MemberHooks,
): { context: MemberContext; storage: LoggedStorage | undefined } {
  const { clock, random, log, cluster, application, admission } = options;
  const { link: limits, ...shares } = splitLimits(options.limits, clock);
  const linkContext = createLinkContext({ clock, cluster, application, log, limits, admission });
  const { throttled } = linkContext;
  const storage = options.storage && loggedStorage(options.storage, throttled);
  const store: Store = createStore({
    clock,
    random,
    limits: shares.store,
    isEncrypted: admission?.isSecured,
    onClone,
    ...storage?.storeOptions,
    livePeers,
    isCutOff: () => isCutOff(context),
    isRetiring: (peerId) => context.health.endings.isRetiring(peerId),
    isMissingPeers: () =>
      context.health.deaths.list().length > 0 ||
      [...(livePeers() ?? [])].length > store.agreements().length,
    cachePeers: {
      takeTurn: (request) => turns.take(request),
      tellRead: (cache, key) => context.cacheReads.tell(cache, key),
    },
    onError,
    onWarning: ({ code, message }) =>
      throttled.warn(message, { code, reason: message }, 'ignored the options of a collection'),
    onClockSkew: (member, skewMs) =>
      throttled.warn(member, { member, skewMs }, "a peer's clock differs from this member's"),
  });
  const id = randomId(random);
  const { maxAtomicBytes: maxBytes, maxJobBytes, maxLimiterBytes } = shares;
  const atomic =
    options.atomic &&
    new AtomicTier({
      ...options.atomic,
      maxBytes,
      maxJobBytes,
      maxLimiterBytes,
      clock,
      random,
      store,
      log,
      throttled,
      witness: options.witness,
      onClone,
      onTwin,
    });
  const originals = options.followOriginals?.(store);
  const owners = new KeyOwners({
    id,
    clock,
    store,
    livePeers: () => linkedPeers().filter((it) => !context.health.endings.hasEnded(it.id)),
  });
  const turns = new Turns({ id, clock, owners, store });
  const context: MemberContext = {
    ...linkContext,
    id,
    random,
    store,
    topics: new Topics({
      id,
      clock,
      store,
      limits: shares.topics,
      onError: (err) => throttled.error('', { err }, 'a subscriber threw'),
    }),
    presence: new PresenceChannel({
      id,
      clock,
      store,
      limits: shares.presence,
      livePeers: knownPeers,
      onError,
    }),
    health: new HealthChannel(clock, () => conditionsOf(store, atomic), {
      witness: options.witness,
      ownOutage: () =>
        atomic && outageOf(atomic.stats(), suspectsAmong(context.health.deaths.live())),
      onEnded(memberId) {
        store.livePeersChanged();
        context.presence.livePeersChanged();
        atomic?.jobs.memberEnded(memberId);
      },
    }),
    owners,
    cacheReads: new ReadsChannel(clock, store),
    limiters: new Limiters({
      clock,
      random,
      store,
      owners,
      group: atomic?.limiters,
      maxBytes: maxLimiterBytes,
      linkedPeers,
    }),
    atomic,
    hasStorage: storage !== undefined,
    waitsForSeeds: options.waitsForSeeds ?? false,
    ports: options.ports ?? [],
    isOwnHost: (host) => host === hostOf(address() ?? '') || !!options.isOwnHost?.(host),
    originals,
  };
  return { context, storage };
}
