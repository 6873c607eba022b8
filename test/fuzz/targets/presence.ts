import assert from 'node:assert/strict';
import { createStore, encoding } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { Step, writeChange } from '../../../packages/member/src/presence/frames.js';
import { defaultPresenceLimits } from '../../../packages/member/src/presence/limits.js';
import { Presence } from '../../../packages/member/src/presence/presence.js';
import { PresenceChannel } from '../../../packages/member/src/presence/presence-channel.js';
import { type Target, takesAllOrNone } from '../target.js';

const frameOf = (...changes) => changes.reduce(writeChange, new encoding.Writer()).take();

export const presenceTargets: Target[] = [
  {
    name: 'presence frames',
    quickCases: 400,
    prepare() {
      const store = createStore();
      const put = (id, key, value?) => {
        const encoded = value === undefined ? '' : encoding.encode(value, store.limits);
        return { code: Step.put, entry: { id, name: 'online', key, encoded } };
      };
      const rich = { text: 'Åsa 😀', at: new Date(1e12), bytes: Uint8Array.of(1), list: [[1.5]] };
      return {
        samples: [
          frameOf({ code: Step.trackers, members: ['peer', 'other'] }, put(1, 'ann', rich)),
          frameOf(put(1, 'ann'), put(300, 'ü', null), put(1, 'ann', 7), { code: Step.complete }),
          frameOf(
            put(2, 'bob', 'text'),
            { code: Step.remove, id: 2 },
            { code: Step.remove, id: 9 },
          ),
        ],
        async feed(input) {
          const network = new SimulatedNetwork({ seed: 1 });
          const errors = [];
          const channel = new PresenceChannel({
            id: 'own',
            clock: network.host().clock,
            store,
            limits: defaultPresenceLimits,
            livePeers: () => [],
            onError: (error) => errors.push(error),
          });
          new Presence(channel, 'online').watch(() => {});
          const link = channel.open({ peer: { id: 'peer' }, send: () => true });
          const receive = () => link.receive(input);
          const isTaken = takesAllOrNone(receive, ['MALFORMED_FRAME'], () => channel.stats());
          link.close();
          await network.run(1);
          assert.deepEqual(errors, [], 'An entry that was taken could not be shown.');
          assert.equal(channel.stats().entries, 0, 'A member that is gone left an entry.');
          return isTaken;
        },
      };
    },
  },
];
