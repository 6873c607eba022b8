import type { Options } from 'tsup';

type Library = Omit<Options, 'dts'> & { dts?: false | { entry?: string | Record<string, string> } };

/** ES modules only: since Node 20.19 `require` loads them too, so there is one copy of each class. */
export function library({ dts = {}, ...options }: Library = {}): Options {
  return {
    entry: { index: 'src/index.ts' },
    format: 'esm',
    target: 'node20',
    // `npm run check` checks the types, once for all packages.
    dts: dts && { ...dts, compilerOptions: { noCheck: true } },
    clean: true,
    removeNodeProtocol: false,
    ...options,
  };
}
