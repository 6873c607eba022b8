import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toTaggedJson, untag } from '../src/formats/tagged-json.js';

const key = fc.constantFrom(
  ...['a', '$ref', '__proto__', 'uncorded:date'],
  ...['$uncorded:bytes', '$$uncorded:bytes', '$uncorded:date', '$$$uncorded:date'],
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, 1, 'aGk=', '2030-01-01T00:00:00.000Z'),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array(),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 2 }).map(Object.fromEntries),
  ),
}));

test('every value comes back as it was, however much it looks like a tag', () => {
  const roundTrip = fc.property(value, (original) => {
    expect(untag(JSON.parse(toTaggedJson(original)))).toEqual(original);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 2000 });
});
