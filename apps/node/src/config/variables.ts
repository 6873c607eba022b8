import { type Entry, invalid, suggest } from './entry.js';

export const variablePrefix = 'UNCORDED_';

export const variableOf = (key: string) =>
  variablePrefix + key.replace(/[A-Z]/g, '_$&').toUpperCase();

/** Kubernetes describes each service to every pod, in variables named after the service. */
function isInjected(name: string, value: string): boolean {
  if (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value)) return true;
  return /_(SERVICE_(HOST|PORT(_\w+)?)|PORT_\d+_(TCP|UDP|SCTP)(_(PROTO|PORT|ADDR))?)$/.test(name);
}

/** An empty variable counts as unset, which is how deployment templates leave one out. */
export function readVariables(env: NodeJS.ProcessEnv, keys: readonly string[]): Entry[] {
  return Object.entries(env).flatMap(([name, value = '']) => {
    if (!name.startsWith(variablePrefix) || !value.trim() || isInjected(name, value)) return [];
    const key = keys.find((it) => variableOf(it) === name);
    if (key) return [{ path: [key], value, label: name }];
    const shorten = (variable: string) => variable.slice(variablePrefix.length);
    const hint = suggest(shorten(name), keys.map(variableOf).map(shorten));
    throw invalid(`Unknown variable ${name}.${hint.replace('mean ', `mean ${variablePrefix}`)}`);
  });
}
