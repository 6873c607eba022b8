import { readFile } from 'node:fs/promises';
import { codeOf } from '@uncorded/error';

/** The names that this machine's resolver would try. Node's `Resolver` tries only the one given. */
export async function namesToTry(name: string): Promise<string[]> {
  const resolvConf = await readFile('/etc/resolv.conf', 'utf8').catch((error) => {
    if (codeOf(error) === 'ENOENT') return '';
    throw error;
  });
  return expandName(name, resolvConf);
}

/** Applies the `search`, `domain` and `ndots` of a resolv.conf. */
export function expandName(name: string, resolvConf: string): string[] {
  if (name.endsWith('.')) return [name];
  let domains: string[] = [];
  let ndots = 1;
  for (const line of resolvConf.split('\n')) {
    const [keyword, ...values] = line.split(/[#;]/)[0]!.trim().split(/\s+/);
    if (keyword === 'search' || keyword === 'domain') domains = values;
    if (keyword === 'options') ndots = Number(/\bndots:(\d+)/.exec(values.join(' '))?.[1] ?? ndots);
  }
  const searched = domains.filter((domain) => domain !== '.').map((domain) => `${name}.${domain}`);
  return name.split('.').length > ndots ? [name, ...searched] : [...searched, name];
}
