import { createStore } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { ReadsChannel } from '../../../packages/member/src/caches/reads-channel.js';
import { Turns } from '../../../packages/member/src/caches/turns.js';
import { Code, decodeFrame, encodeFrame } from '../../../packages/member/src/owners/frames.js';
import { KeyOwners } from '../../../packages/member/src/owners/key-owners.js';
import { type Target, takesAllOrNone } from '../target.js';

function newStore() {
  const { clock, random } = new SimulatedNetwork({ seed: 1 }).host();
  return { clock, random, store: createStore({ clock, random }) };
}

/** The frame that a store pushes after these calls on a cache. */
function pushOf(calls: (cache) => void): Uint8Array {
  const { store } = newStore();
  const frames = [];
  store.connect({ id: 'peer', send: (frame) => frames.push(frame) > 0, close() {} });
  calls(store.createCache('pages', { maxBytes: 4096 }));
  void store.close();
  return frames[0];
}

export const cacheTargets: Target[] = [
  {
    name: "frames for a key's owner",
    quickCases: 200,
    prepare: () => ({
      samples: [
        encodeFrame([
          1,
          0,
          ['silent'],
          [[Code.status, 3], [Code.handedOver, false, ['other'], ['gone']], [Code.ping]],
        ]),
        encodeFrame([2, 1, [], [[Code.ask, 1, 'cache', 'k', ['claim', ['peer', 1], 100, null]]]]),
        encodeFrame([3, 1, [], [[Code.askYou, 2, 'cache', 'k', ['await', ['self', 1], 'peer']]]]),
        encodeFrame([
          4,
          1,
          [],
          [
            [Code.adopt, 0, 'cache', 'k', ['end', ['peer', 1]]],
            [Code.answer, 1, true],
          ],
        ]),
      ],
      feed(input) {
        const { clock, store } = newStore();
        const owners = new KeyOwners({ id: 'self', clock, store, livePeers: () => [] });
        new Turns({ id: 'self', clock, owners, store });
        owners.caughtUp();
        const link = owners.open({ peer: { id: 'peer' }, send: decodeFrame });
        return takesAllOrNone(
          () => link.receive(input),
          ['MALFORMED_FRAME'],
          () => store.stats().stateHash,
        );
      },
    }),
  },
  {
    name: 'reads of caches',
    quickCases: 100,
    prepare: () => ({
      samples: [Buffer.from('\xa5pages\xa1k\xa5other\xa0', 'latin1')],
      feed(input) {
        const { clock, store } = newStore();
        store.createCache('pages').set('k', 1);
        const link = new ReadsChannel(clock, store).open({});
        return takesAllOrNone(
          () => link.receive(input),
          ['MALFORMED_FRAME'],
          () => store.stats().caches,
        );
      },
    }),
  },
  {
    name: "a cache's records",
    quickCases: 500,
    prepare: () => ({
      samples: [
        pushOf((cache) => {
          cache.invalidate('t');
          cache.set('k', [1], { tags: ['t'], ttl: 1000 });
          for (const key of 'abcd') cache.delete(key);
        }),
        pushOf((cache) => cache.clear()),
      ],
      feed(input) {
        const { store } = newStore();
        const cache = store.createCache('pages', { maxBytes: 4096 });
        const peer = store.connect({ id: 'peer', send: () => true, close() {} });
        const use = () => {
          peer.receive(input);
          cache.get('k');
          cache.delete('a');
          cache.set('other', 'x'.repeat(2000));
        };
        return takesAllOrNone(use, ['MALFORMED_FRAME'], () => store.stats().stateHash);
      },
    }),
  },
];
