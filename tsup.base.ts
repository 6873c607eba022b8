import type { Options } from 'tsup';

/** ES modules only: since Node 20.19 `require` loads them too, so there is one copy of each class. */
export function library(options: Options = {}): Options {
  return {
    entry: { index: 'src/index.ts' },
    format: 'esm',
    target: 'node20',
    dts: true,
    clean: true,
    removeNodeProtocol: false,
    ...options,
  };
}
