import type { Logger } from '@uncorded/log';
import type { Originals } from '@uncorded/member';
import type { Store } from '@uncorded/store';

/** Loads what follows original peers, and undici with it, only if there turns out to be one. */
export function lazyOriginals(store: Store, log: Logger): Originals {
  const wanted = new Set<string>();
  let loaded: Originals | undefined;
  return {
    async follow(address) {
      wanted.add(address);
      const { OriginalPeers } = await import('@uncorded/legacy');
      loaded ??= new OriginalPeers({ store, log });
      if (wanted.has(address)) await loaded.follow(address);
    },
    unfollow(address) {
      if (wanted.delete(address)) loaded?.unfollow(address);
    },
  };
}
