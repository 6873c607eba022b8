import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ratioAtMost } from './table.js';

/** For a time beside the last release's: no longer, but for the noise of a few rounds. */
export const noSlower = ratioAtMost(1.25);

/** The entry of the last release, which is built from git history on first use. */
export async function releasedEntry(): Promise<string> {
  // From `dist`, where every file of the build lies.
  const script = fileURLToPath(new URL('../../../scripts/release.js', import.meta.url));
  return (await promisify(execFile)(process.execPath, [script])).stdout.trim();
}
