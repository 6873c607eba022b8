import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { namesShownIn, pagesAbout, subpaths } from './support/documented.js';

const require = createRequire(import.meta.url);

// A name that fails here needs a line in the docs, or belongs in its package's `internal` entry.
test.each(subpaths)('the docs show each value that $entry exports', ({ name, entry }) => {
  const shown = namesShownIn(pagesAbout(entry));
  const exported = Object.keys(require(`../dist/${name}.js`)).filter((it) => it !== '__esModule');
  expect(exported).not.toEqual([]);
  expect(exported.filter((it) => !shown.has(it))).toEqual([]);
});

test('uncorded exports no internal entry', () => {
  expect(subpaths.filter(({ entry }) => entry.endsWith('/internal'))).toEqual([]);
});

test.each([
  'Call `bisect(list)`.',
  '| `bisect` | Finds a place |',
  '`await bisect<T>()`',
  "```js\nimport {\n  bisect,\n} from 'uncorded/crdt';\n```",
])('%j shows the name', (page) => {
  expect(namesShownIn([page])).toContain('bisect');
});

test.each([
  'We bisect the list.',
  '`a` and bisect and `b`',
  '`list.bisect()` and `bisectAll()`',
  'See `bisect.ts`.',
  '`git bisect`',
  '```js\nconst bisect = 1;\n```',
  "```js\nimport { bisect } from 'd3';\n```",
])('%j does not show the name', (page) => {
  expect(namesShownIn([page])).not.toContain('bisect');
});

test('a name counts only in the docs of its own entry', () => {
  expect(namesShownIn(pagesAbout('swim'))).toContain('createSwim');
  expect(namesShownIn(pagesAbout('crdt'))).not.toContain('createSwim');
});
