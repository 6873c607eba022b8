const TOKEN_ITEM = 'uncorded-token';

/** What a member accepts as its `token`. Anything else may not even fit in a header. */
export const isToken = (text: string): boolean => /^[\x21-\x7e]{1,1024}$/.test(text);

let token: string | undefined;
try {
  const stored = sessionStorage.getItem(TOKEN_ITEM) ?? '';
  if (isToken(stored)) token = stored;
} catch {
  // The browser blocks storage, so the token lasts until the page is reloaded.
}

export const getToken = (): string | undefined => token;

export function setToken(given: string | undefined): void {
  token = given;
  try {
    if (given === undefined) sessionStorage.removeItem(TOKEN_ITEM);
    else sessionStorage.setItem(TOKEN_ITEM, given);
  } catch {
    // As above.
  }
}
