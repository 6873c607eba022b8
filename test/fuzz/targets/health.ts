import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { decodeFrame, encodeFrame } from '../../../packages/member/src/health/frames.js';
import { HealthChannel } from '../../../packages/member/src/health/health-channel.js';
import { type Target, takesAllOrNone } from '../target.js';

const death = { id: 'dead', name: 'Åsa', address: '127.0.0.3:8199', places: 3, agoMs: 70_000 };

export const healthTargets: Target[] = [
  {
    name: 'health frames',
    quickCases: 200,
    prepare: () => ({
      samples: [
        encodeFrame({ conditions: ['full', 'diskFailing'] }),
        encodeFrame({ deaths: [death], settled: ['left'] }),
      ],
      feed(input) {
        const channel = new HealthChannel(new SimulatedNetwork({ seed: 1 }).host().clock, () => []);
        const link = channel.open({ peer: { id: 'peer' }, send: decodeFrame });
        const stateOf = () => [channel.peerConditions(), channel.deaths.list()];
        return takesAllOrNone(() => link.receive(input), ['MALFORMED_FRAME'], stateOf);
      },
    }),
  },
];
