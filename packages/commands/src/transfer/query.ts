/** Leaves out what is `undefined` or `false`. */
export function pathWith(path: string, query: Record<string, unknown>): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== false);
  const text = given.map(([name, value]) => `${name}=${encodeURIComponent(`${value}`)}`).join('&');
  return text ? `${path}?${text}` : path;
}
