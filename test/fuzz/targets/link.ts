import assert from 'node:assert/strict';
import {
  CONTROL_CHANNEL,
  encodeFrame,
  FrameReader,
} from '../../../packages/links/src/wire/frames.js';
import {
  decodeNotice,
  decodeOpening,
  encodeHello,
  encodeNotice,
  encodeRefusal,
} from '../../../packages/links/src/wire/hello.js';
import { refused, type Target, takesAllOrNone } from '../target.js';

const MAX_BODY_BYTES = 8192;

const hello = encodeHello({
  cluster: 'uncorded',
  id: '00000000-0000-4000-8000-000000000001',
  to: '00000000-0000-4000-8000-000000000002',
  isRecalled: false,
  seenFrom: '127.0.0.2',
  sources: ['127.0.0.1', '::1'],
  features: ['topics'],
  serial: 300,
  members: Buffer.from('members'),
});
const openings = [hello, encodeRefusal('OTHER_CLUSTER')];
const notices = [
  encodeNotice({ type: 'leaving' }),
  encodeNotice({ type: 'farewell' }),
  encodeNotice({ type: 'members', members: Buffer.from('members') }),
];

/** The frames in a stream, then the code of the error that ends it, if one does. */
function framesIn(chunks: Buffer[]) {
  const reader = new FrameReader(MAX_BODY_BYTES);
  const frames = [];
  try {
    for (const chunk of chunks) {
      reader.push(chunk);
      for (let frame = reader.next(); frame; frame = reader.next()) {
        assert.ok(frame.body.length <= MAX_BODY_BYTES);
        frames.push(`${frame.channel} ${Buffer.from(frame.body).toString('hex')}`);
      }
    }
    return { frames };
  } catch (error) {
    refused(error, 'FRAME_TOO_LARGE', 'MALFORMED_FRAME');
    return { frames, code: error.code };
  }
}

export const linkTargets: Target[] = [
  {
    name: 'link framing',
    quickCases: 300,
    prepare: () => ({
      samples: [
        [hello, Buffer.alloc(0), ...notices],
        [Buffer.alloc(127, 1), Buffer.alloc(128, 0xff), Buffer.alloc(5000, 0x7f)],
      ].map((bodies) => Buffer.concat(bodies.flatMap((body, at) => encodeFrame(at % 3, body)))),
      feed(input, { dice }) {
        const whole = framesIn([input]);
        assert.deepEqual(framesIn(dice.chunks(input)), whole, 'The chunks changed the frames.');
        return whole.code === undefined;
      },
    }),
  },
  {
    name: 'hellos and notices',
    quickCases: 600,
    prepare: () => ({
      samples: [...openings, ...notices],
      feed: (body, { sample }) =>
        takesAllOrNone(() => {
          if (sample >= openings.length) return decodeNotice(body);
          const { type, reason = '' } = decodeOpening({ channel: CONTROL_CHANNEL, body });
          assert.match(type, /^(hello|foreign|refusal)$/);
          assert.doesNotMatch(reason, /\p{Cc}/u);
        }, ['MALFORMED_FRAME']),
    }),
  },
];
