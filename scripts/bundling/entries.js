import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The source of each entry that the package in `folder` exports, by its name in dist/. */
export function entriesOf(folder) {
  const src = join(folder, 'src');
  const { exports = { '.': true } } = JSON.parse(readFileSync(join(folder, 'package.json')));
  const names = exports['./*']
    ? readdirSync(src).map((name) => name.replace(/\.ts$/, ''))
    : Object.keys(exports).map((subpath) => subpath.slice('./'.length) || 'index');
  return Object.fromEntries(
    names.flatMap((name) =>
      [join(src, `${name}.ts`), join(src, name, 'index.ts')]
        .filter(existsSync)
        .map((source) => [name, source]),
    ),
  );
}
