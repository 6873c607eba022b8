const TOKEN_ITEM = 'uncorded-token';
const READ_TIMEOUT_MS = 30_000;

/** The member answered, with a problem. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string | undefined,
    detail: string,
  ) {
    super(detail);
  }
}

let token: string | undefined;
try {
  token = sessionStorage.getItem(TOKEN_ITEM) ?? undefined;
} catch {
  // The browser blocks storage, so the token lasts until the page is reloaded.
}

export const hasToken = (): boolean => token !== undefined;

export function setToken(given: string | undefined): void {
  token = given;
  try {
    if (given === undefined) sessionStorage.removeItem(TOKEN_ITEM);
    else sessionStorage.setItem(TOKEN_ITEM, given);
  } catch {
    // As above.
  }
}

/** Paths are relative, so that a proxy may serve the member under a prefix. */
export async function get(path: string, timeoutMs = READ_TIMEOUT_MS): Promise<Response> {
  const response = await fetch(`v1/${path}`, {
    headers: token === undefined ? {} : { authorization: `Bearer ${asHeaderBytes(token)}` },
    signal: AbortSignal.timeout(timeoutMs),
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => undefined);
  const detail = problem?.detail ?? `The answer was HTTP ${response.status}.`;
  throw new Refusal(response.status, problem?.code, detail);
}

export async function getJson<Body>(path: string, timeoutMs?: number): Promise<Body> {
  return (await get(path, timeoutMs)).json();
}

export function explain(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  if (error instanceof URIError) return 'A browser cannot put this name or key in a URL.';
  return 'The member did not answer.';
}

function asHeaderBytes(text: string): string {
  return String.fromCharCode(...new TextEncoder().encode(text));
}
