// Writes the type declarations of the given folders' packages, or of all that are published.
// One TypeScript program serves them all, where one for each would take minutes.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { entriesOf } from './bundling/entries.js';
import { fail, root } from './child.js';

const config = ts.getParsedCommandLineOfConfigFile(
  join(root, 'tsconfig.json'),
  // `npm run check` checks the types.
  {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: root,
    stripInternal: true,
  },
  ts.sys,
);

const declarationOf = (source) => resolve(source).replace(/\.ts$/, '.d.ts');

/** Gives the text of each declaration file by its path, and writes none. */
function declare(sources) {
  const texts = new Map();
  const { diagnostics } = ts
    .createProgram(sources, config.options)
    .emit(undefined, (file, text) => texts.set(resolve(file), text));
  const host = ts.createCompilerHost(config.options);
  if (diagnostics.length > 0) fail(ts.formatDiagnostics(diagnostics, host));
  return texts;
}

/** Joins what a package's entries reach into a few files, which leaves out its private types. */
async function bundle(folder, entries, texts) {
  const { dependencies = {} } = JSON.parse(readFileSync(join(root, folder, 'package.json')));
  const fromMemory = {
    name: 'from-memory',
    resolveId(specifier, importer) {
      if (!importer) return specifier;
      if (/^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] in dependencies) return false;
      const source = importer.replace(/\.d\.ts$/, '.ts');
      const { resolvedModule } = ts.resolveModuleName(specifier, source, config.options, ts.sys);
      const id = resolvedModule && declarationOf(resolvedModule.resolvedFileName);
      return texts.has(id) ? id : false;
    },
    load: (id) => texts.get(id),
  };
  const build = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([n, it]) => [n, declarationOf(it)])),
    plugins: [fromMemory, dts()],
    treeshake: { moduleSideEffects: false },
    logLevel: 'silent',
  });
  const { output } = await build.generate({ chunkFileNames: 'chunks/[name]-[hash].d.ts' });
  return output;
}

function write(outDir, output) {
  mkdirSync(outDir, { recursive: true });
  for (const file of readdirSync(outDir, { recursive: true })) {
    if (file.endsWith('.d.ts')) rmSync(join(outDir, file));
  }
  const put = (file, text) => {
    mkdirSync(dirname(join(outDir, file)), { recursive: true });
    writeFileSync(join(outDir, file), text);
  };
  for (const { fileName, name, code, isEntry, exports } of output) {
    put(fileName, code);
    if (!isEntry) continue;
    // Both formats share one declaration of each class, or their types would not match.
    const lists = exports.includes('default') ? ['*', '{ default }'] : ['*'];
    put(`cjs/${fileName}`, lists.map((it) => `export ${it} from '../${name}.js';\n`).join(''));
  }
}

const given = process.argv.slice(2).map((folder) => relative(root, resolve(folder)));
const packages = readdirSync(join(root, 'packages')).map((name) => `packages/${name}`);
const folders = given.length > 0 ? given : ['.', 'apps/node', ...packages];
const texts = declare(folders.flatMap((folder) => Object.values(entriesOf(join(root, folder)))));
for (const folder of folders) {
  write(join(root, folder, 'dist'), await bundle(folder, entriesOf(join(root, folder)), texts));
}
