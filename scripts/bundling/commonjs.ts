import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transform } from 'esbuild';

/**
 * Copies a build's modules to `cjs/`, as CommonJS. Only a loader that cannot `require` an ES module
 * gets these, as Jest's does. Node and bundlers take the ES modules either way, by the conditions
 * `module-sync` and `module`, so that a program has one copy of each class.
 */
export async function writeCommonJs(outDir: string, minifyWhitespace: boolean): Promise<void> {
  const files = readdirSync(outDir, { recursive: true, encoding: 'utf8' }).filter(
    (file) => file.endsWith('.js') && file !== 'cli.js',
  );
  const convert = async (file: string) => {
    const { code } = await transform(readFileSync(join(outDir, file)), {
      format: 'cjs',
      // Jest refuses `import()` too.
      supported: { 'dynamic-import': false },
      banner: "'use strict';",
      minifyWhitespace,
      lineLimit: 100,
    });
    const copy = join(outDir, 'cjs', file);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, code);
  };
  await Promise.all(files.map(convert));
  writeFileSync(join(outDir, 'cjs/package.json'), '{ "type": "commonjs" }\n');
}
