const origin = /^https?:\/\/[^/]*\/?/i;
const publicPaths = new Set(['/', '/healthz', '/readyz', '/link']);
const operatorPaths = new Set([
  '/v1/stats',
  '/v1/members',
  '/v1/health',
  '/v1/quorum',
  '/v1/recovery',
]);

/** The path of a request target, as the router sees it. */
export function rawPathOf(target: string): string {
  const end = target.indexOf('?');
  const path = end === -1 ? target : target.slice(0, end);
  // A proxy may send the whole URL.
  return path.startsWith('/') ? path : path.replace(origin, '/');
}

/** These show no data and change nothing, so they answer everyone. */
export const isPublicPath = (path: string): boolean => publicPaths.has(path);

/** What `status`, `doctor` and `recover` ask. These show no stored data, not even a collection's name. */
export const isOperatorPath = (path: string): boolean => operatorPaths.has(path);

export const isLegacyPath = (path: string): boolean => path.startsWith('/sets/');

export const isYzmaPath = (path: string): boolean => /^\/(?:keys|cluster)\//.test(path);
