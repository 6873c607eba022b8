import { copyFileSync, readdirSync } from 'node:fs';
import { library } from './tsup.base.js';

// The `uncorded` package. One build with shared chunks, so that a class is the same class under
// every subpath. The paths in tsconfig.json lead to the sources; `dependencies` stay outside.
// Each subpath has a file in src/, since every folder of entries costs a TypeScript program.
const entry = Object.fromEntries(
  readdirSync('src')
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file.slice(0, -'.ts'.length), `src/${file}`]),
);

export default library({
  entry: { ...entry, cli: 'apps/node/src/cli.ts' },
  dts: { entry },
  splitting: true,
  // Loaded as it is published, in a hundred files, zod takes a third of a member's start-up.
  noExternal: ['zod'],
  onSuccess: async () => copyFileSync('node_modules/zod/LICENSE', 'dist/zod.LICENSE'),
});
