const origin = /^https?:\/\/[^/]*\/?/i;
const publicPaths = new Set(['/', '/healthz', '/readyz', '/link']);

/** The path of a request target, as the router sees it. */
export function rawPathOf(target: string): string {
  const end = target.indexOf('?');
  const path = end === -1 ? target : target.slice(0, end);
  // A proxy may send the whole URL.
  return path.startsWith('/') ? path : path.replace(origin, '/');
}

/** These show no data and change nothing, so they answer everyone. */
export const isPublicPath = (path: string): boolean => publicPaths.has(path);

export const isLegacyPath = (path: string): boolean => path.startsWith('/sets/');

export const isYzmaPath = (path: string): boolean => /^\/(?:keys|cluster)\//.test(path);
