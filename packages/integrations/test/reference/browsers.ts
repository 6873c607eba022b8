/** Ids are random, so each is known by the order in which it first showed. */
export function namer() {
  const names = new Map();
  return (id) => id && (names.get(id) ?? names.set(id, `#${names.size}`).get(id));
}

/** Browsers with one cookie jar each. Any of them can go back to the cookie that it had before. */
export function browsers() {
  const jars = new Map();
  const nameOf = namer();

  async function visit(browser, url, { hasOldCookie = false, send = fetch, ...init } = {}) {
    const jar = jars.get(browser) ?? jars.set(browser, []).get(browser);
    const cookie = jar.at(hasOldCookie ? -2 : -1) ?? '';
    const response = await send(
      new Request(url, { ...init, headers: { ...init.headers, cookie } }),
    );
    const body = await response.json();
    const cookies = response.headers.getSetCookie().map((line) => {
      const [pair, ...attributes] = line.split('; ');
      if (pair.endsWith('=')) return ['cleared', ...attributes];
      if (!hasOldCookie && pair !== jar.at(-1)) jar.push(pair);
      return [nameOf(pair), ...attributes];
    });
    return { status: response.status, body, cookies };
  }
  return { visit, nameOf };
}
