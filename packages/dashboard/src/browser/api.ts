import { getToken } from './token.js';

/** A proxy may serve the page under a prefix, with or without a slash at its end. */
const base = `${location.origin}${location.pathname.replace(/\/?$/, '/')}v1/`;

/** The member itself answered, with a problem. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    detail: string,
  ) {
    super(detail);
  }
}

export const isRefusal = (error: unknown, ...codes: string[]): boolean =>
  error instanceof Refusal && codes.includes(error.code);

export async function request(path: string, init: RequestInit): Promise<Response> {
  const token = getToken();
  const headers: HeadersInit = token === undefined ? {} : { authorization: `Bearer ${token}` };
  const response = await fetch(base + path, { ...init, headers });
  if (response.ok) return response;
  const { code, detail } = (await response.json().catch(() => undefined)) ?? {};
  if (typeof code === 'string' && typeof detail === 'string') throw new Refusal(code, detail);
  throw new GatewayError(`A proxy answered with HTTP ${response.status}.`);
}

export async function getJson<Body>(path: string, signal: AbortSignal): Promise<Body> {
  return (await request(path, { signal })).json();
}

/** The answer was not the member's. */
export class GatewayError extends Error {}

export function explain(error: unknown): string {
  if (error instanceof Refusal || error instanceof GatewayError) return error.message;
  if (error instanceof URIError) return 'A browser cannot put this name or key in a URL.';
  return 'The member did not answer.';
}
