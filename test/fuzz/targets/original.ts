import assert from 'node:assert/strict';
import { createStore } from '@uncorded/store';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { LineSplitter } from '../../../packages/legacy/src/following/line-splitter.js';
import { parseLine, stateText } from '../../../packages/legacy/src/format.js';
import { type Target, takesAllOrNone } from '../target.js';

const MAX_LINE_BYTES = 32 * 1024;
const NAMES = ['users', 'codes'];
const hostOf = () => new SimulatedNetwork({ seed: 1 }).host();

function linesIn(chunks: Buffer[]) {
  const lines = [];
  const splitter = new LineSplitter(MAX_LINE_BYTES, {
    line: (text) => lines.push(text),
    tooLong: () => lines.push(undefined),
  });
  for (const chunk of chunks) splitter.push(chunk);
  return lines;
}

function samples() {
  const ts = hostOf().clock.now();
  const users = {
    adds: { a: { id: 'a', doc: { name: 'Åsa', tags: [1, null] } }, b: { id: 'b', doc: 2 } },
    removals: { b: 'b' },
  };
  const codes = {
    adds: { c: { id: 'c', doc: 'code', ts }, d: { id: 'd', doc: [], ts } },
    removals: { d: 'd' },
  };
  return [[{ users, codes }], [{ users }, { codes, other: users }]].map((lines) =>
    Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join('')),
  );
}

export const originalTargets: Target[] = [
  {
    name: 'the stream of the original',
    quickCases: 300,
    isText: true,
    prepare: () => ({
      samples: samples(),
      feed(input, { dice }) {
        const lines = linesIn(dice.chunks(input));
        assert.deepEqual(lines, linesIn([input]), 'The chunks changed the lines.');
        const { clock, random } = hostOf();
        const store = createStore({ clock, random });
        store.createSet('users');
        store.createExpiringSet('codes', { ttl: 60_000 });
        const take = (line: string) => {
          for (const [name, state] of parseLine(line, NAMES)) {
            store.bridge.import(name, state, () => {});
          }
        };
        const stateOf = () => store.stats().stateHash;
        const taken = lines.filter(
          (line) => line && takesAllOrNone(() => take(line), ['MALFORMED_LINE'], stateOf),
        );
        // What it took, it must be able to serve again.
        for (const name of NAMES) {
          parseLine(`{${[...stateText(name, store.bridge.export(name))].join('')}}`, NAMES);
        }
        return taken.length > 0 && taken.length === lines.length;
      },
    }),
  },
];
