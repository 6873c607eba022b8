import assert from 'node:assert/strict';
import { createStore, encoding } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import {
  FrameWriter,
  PREFIX_FEATURE,
  readSteps,
  Step,
} from '../../../packages/member/src/topics/frames.js';
import { defaultTopicLimits, Topics } from '../../../packages/member/src/topics/topics.js';
import { type Target, takesAllOrNone } from '../target.js';

function frameOf(...steps) {
  const writer = new FrameWriter();
  for (const step of steps) writer.add(...step);
  return writer.take();
}

export const topicTargets: Target[] = [
  {
    name: 'topic frames',
    quickCases: 400,
    prepare() {
      const store = createStore();
      const message = (topic, value) => [Step.message, topic, encoding.encode(value, store.limits)];
      const rich = { text: 'Åsa 😀', at: new Date(1e12), bytes: Uint8Array.of(1), list: [[1.5]] };
      return {
        samples: [
          frameOf(message('t', rich), message('t', null), message('other', 'text')),
          frameOf([Step.resubscribe, 't'], [Step.subscribe, 'ü'], [Step.unsubscribe, 'ü']),
          frameOf([Step.gap, 't'], message('t', 300), [Step.end, '']),
          frameOf(
            [Step.resubscribePrefix, ''],
            [Step.subscribePrefix, 't'],
            [Step.unsubscribePrefix, 't'],
            [Step.prefixGap, 'o'],
          ),
        ],
        async feed(input) {
          const network = new SimulatedNetwork({ seed: 1 });
          const { clock } = network.host();
          const errors = [];
          const onError = (error) => errors.push(error);
          const topics = new Topics({
            id: 'own',
            clock,
            store,
            limits: defaultTopicLimits,
            onError,
          });
          topics.subscribe('t', () => {});
          topics.subscribe({ prefix: 'o' }, () => {});
          const link = topics.open({
            peer: { id: 'peer', features: new Set([PREFIX_FEATURE]) },
            send: (it) => Boolean(readSteps(it)),
          });
          const receive = () => link.receive(input);
          const isTaken = takesAllOrNone(receive, ['MALFORMED_FRAME'], () => topics.stats());
          topics.publish('t', 1);
          await network.run(1);
          assert.deepEqual(errors, [], 'A message that was taken could not be delivered.');
          return isTaken;
        },
      };
    },
  },
];
