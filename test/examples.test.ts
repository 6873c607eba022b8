import { expect, test } from 'vitest';
import { examplesIn, faultsOf } from './support/examples.js';
import { filesUnder, packageFolders, read } from './support/workspace.js';

const examples = filesUnder('.')
  .filter((file) => /(^|\/)README\.md$|^docs\/.*\.md$/.test(file))
  .flatMap((file) => {
    const cwd = packageFolders.find((folder) => file.startsWith(`${folder}/`)) ?? '.';
    return examplesIn(read(file)).map(({ line, code }) => [`${file}:${line}`, code, cwd]);
  });

test.each(examples)('the example at %s does what it says', async (_, code, cwd) => {
  expect(await faultsOf(code, cwd)).toEqual([]);
});

test('the README has an example', () => {
  expect(examplesIn(read('README.md'))).not.toEqual([]);
});

test('only js blocks are examples', () => {
  const markdown = '# Title\n```ts\nfragment\n```\n```json\n{}\n```\n```js\nrun();\n```\n';
  expect(examplesIn(markdown)).toEqual([{ line: 9, code: 'run();\n' }]);
});

test.each([
  ['console.log(1 + 1); // => 3', 'claims 3 but printed 2'],
  ['console.log(1); // => 2\nconsole.log(2);', 'claims 2 but printed 1'],
  ['if (false) console.log(1); // => 1', 'printed nothing'],
  ['1 + 1; // => 2', 'no console.log'],
  ["require('node:assert').fail('on purpose');", 'on purpose'],
])('the runner catches %j', async (code, fault) => {
  expect(await faultsOf(code, '.')).toEqual([expect.stringContaining(fault)]);
});
