import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { mockAws } from '../../packages/discovery-elb/test/mock-aws.js';
import { installInto, outputsOf, run } from './application.js';

const packages = [
  ...['esbuild@0.28', 'webpack@5', 'vite@8', 'rollup@4'],
  ...['@rollup/plugin-node-resolve@16', '@rollup/plugin-commonjs@29'],
];

const esbuild = (more: string) => `
  await (await import('esbuild')).build({
    entryPoints: [entry], outfile: out + '/' + file, bundle: true, platform: 'node', ${more}
  });`;

/** Each is told only that the bundle is for Node, and where it goes. */
const bundlers = [
  ['esbuild, as CommonJS', 'app.cjs', esbuild('minify: true')],
  ['esbuild, as an ES module', 'app.mjs', esbuild("format: 'esm'")],
  [
    'webpack',
    'app.cjs',
    // Its minifier would take longer than all the rest.
    `const { default: webpack } = await import('webpack');
    const stats = await (await import('node:util')).promisify(webpack)({
      entry, target: 'node', mode: 'production', optimization: { minimize: false },
      output: { path: out, filename: file },
    });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));`,
  ],
  [
    'Rollup',
    'app.mjs',
    `const { nodeResolve } = await import('@rollup/plugin-node-resolve');
    const { default: commonjs } = await import('@rollup/plugin-commonjs');
    const plugins = [nodeResolve({ exportConditions: ['node'] }), commonjs()];
    const bundle = await (await import('rollup')).rollup({ input: entry, plugins });
    await bundle.write({ dir: out, entryFileNames: file, chunkFileNames: '[name].mjs' });`,
  ],
  [
    'Vite',
    'app.mjs',
    `await (await import('vite')).build({
      root: entry + '/..', ssr: { noExternal: true }, build: { ssr: entry, outDir: out },
    });`,
  ],
];

/** Bundles `fixtures/bundled.mjs` in the application, and runs it elsewhere. */
export function testBundlersOn(application: string, scratch: string) {
  const tools = join(scratch, 'bundlers');
  const entry = join(application, 'app.mjs');
  let count = 0;

  async function bundle(file: string, script: string) {
    const out = join(scratch, `bundle-${count++}`);
    const program = `const [entry, out, file] = ${JSON.stringify([entry, out, file])}; ${script}`;
    await run(tools, process.execPath, '--input-type=module', '--eval', program);
    return out;
  }

  async function runBundle(out: string, file: string) {
    await mockAws([{ id: 'i-1', ip: '127.0.0.2', healthy: true }]);
    const aws = Object.entries(process.env).filter(([name]) => name.startsWith('AWS_'));
    const { stdout } = await outputsOf(out, process.execPath, [file], Object.fromEntries(aws));
    const lines = stdout.trim().split('\n').map(JSON.parse);
    return { log: lines.slice(0, -1), ...lines.at(-1) };
  }

  describe('a bundle', () => {
    beforeAll(async () => {
      copyFileSync(new URL('fixtures/bundled.mjs', import.meta.url), entry);
      await installInto(tools, packages);
    });

    test.for(bundlers)('from %s does all but open a disk', async ([, file, script]) => {
      expect(await runBundle(await bundle(file, script), file)).toEqual({
        log: expect.arrayContaining([expect.objectContaining({ msg: 'ready' })]),
        value: 'value',
        metrics: expect.stringContaining('# TYPE uncorded_'),
        page: expect.stringMatching(/^<!doctype html>.*<script .{1000}/is),
        hadLoadedAws: false,
        peers: ['http://127.0.0.2:1'],
        hasLoadedAws: true,
        disk: expect.stringMatching(/^NATIVE_MODULE_MISSING: .* mark "classic-level" as external/),
        typo: expect.stringContaining('Did you mean port?'),
      });
    });

    test('opens a disk once the advice of that error is taken', async () => {
      const out = await bundle('app.cjs', esbuild("external: ['classic-level']"));
      const native = 'node_modules/classic-level';
      mkdirSync(join(out, 'node_modules'));
      symlinkSync(join(application, native), join(out, native));
      expect(await runBundle(out, 'app.cjs')).toMatchObject({ disk: 'opened' });
    });

    test('has one copy of a class that is both imported and required', async () => {
      writeFileSync(
        entry,
        `import { ValueMap } from 'uncorded/store';
        console.log(ValueMap === require('uncorded/store').ValueMap);`,
      );
      const out = await bundle('app.cjs', esbuild(''));
      expect(await run(out, process.execPath, 'app.cjs')).toBe('true\n');
    });
  });
}
