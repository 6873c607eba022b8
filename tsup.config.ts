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

// Loaded as they are published, in many files, these two would take much of a member's start-up.
const inside = ['zod', '@exodus/bytes'];

export default library({
  entry: { ...entry, cli: 'apps/node/src/cli.ts' },
  dts: { entry },
  splitting: true,
  noExternal: inside,
  async onSuccess() {
    for (const name of inside) {
      copyFileSync(`node_modules/${name}/LICENSE`, `dist/${name.replace(/@|\/.*/g, '')}.LICENSE`);
    }
  },
});
