import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'esbuild';

/** Writes the licence and notices of each library that has code in the build. */
export const licences: Plugin = {
  name: 'licences',
  setup({ initialOptions, onEnd }) {
    initialOptions.metafile = true;
    onEnd(({ metafile }) => {
      const folders = Object.values(metafile?.outputs ?? {})
        .flatMap(({ inputs }) => Object.entries(inputs))
        .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
        .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
      if (folders.length === 0) return;
      const outDir = initialOptions.outdir as string;
      const notices = [...new Set(folders)].map(noticeOf).sort();
      mkdirSync(outDir, { recursive: true });
      // With "LICENSE" in this name, pnpm would pack a package without our own licence.
      writeFileSync(join(outDir, 'THIRD-PARTY-NOTICES.txt'), notices.join('\n\n'));
    });
  },
};

function noticeOf(folder: string): string {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map(read);
  return [`===== ${name} ${version} (${license}) =====`, ...texts].join('\n\n');
}
