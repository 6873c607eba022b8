import { readFileSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { faultOfLabel } from '@uncorded/member/internal';
import type { Surroundings } from './surroundings.js';

/** pm2 starts one of its own scripts, which then loads the application's. */
const PM2_CONTAINER = /[\\/]pm2[\\/]lib[\\/]ProcessContainer\w*\.js$/;
const INSTALLED = /[\\/]node_modules[\\/]/;

/**
 * The name of the package that this process runs. Not its path, which changes with each deploy.
 * An installed script, such as `next`, runs the package in the working directory.
 */
export function applicationOf({ script, cwd, env }: Surroundings): string | undefined {
  const entry = realPathOf(script && PM2_CONTAINER.test(script) ? env.pm_exec_path : script);
  const places = entry && INSTALLED.test(entry) ? [cwd, entry] : [entry, cwd];
  for (const place of places) {
    const name = place && nameAbove(place);
    if (name) return name;
  }
  return undefined;
}

/** After `--eval` the argument is no path at all, and `node server` leaves out the extension. */
function realPathOf(script: string | undefined): string | undefined {
  if (!script || !isAbsolute(script)) return undefined;
  try {
    return realpathSync(script);
  } catch {
    return script;
  }
}

/** A build's folder often has a package.json with only a `type`, so the search goes on past it. */
function nameAbove(path: string): string | undefined {
  return nameIn(path) ?? (dirname(path) === path ? undefined : nameAbove(dirname(path)));
}

function nameIn(folder: string): string | undefined {
  try {
    const text = new TextDecoder().decode(readFileSync(join(folder, 'package.json')));
    const { name } = JSON.parse(text);
    return faultOfLabel(name) ? undefined : name;
  } catch {
    return undefined;
  }
}
