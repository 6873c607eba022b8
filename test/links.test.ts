import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, read, root } from './support/workspace.js';

const pages = filesUnder('.').filter((file) => file.endsWith('.md'));
const proseOf = (page) => read(page).replace(/^ *```[\s\S]*?^ *```/gm, '');

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(root, target))) return false;
  if (!anchor) return true;
  return anchorsOf(target.endsWith('.md') ? target : `${target}/README.md`).includes(anchor);
}

test('every link within the repository leads to a file, and to its heading', () => {
  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)]
      .filter(([, link]) => !leadsSomewhere(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const readme = read('README.md');
  const manual = pages.filter((page) => page.startsWith('docs/'));
  expect(manual.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
