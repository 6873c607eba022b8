import fc from 'fast-check';
import { place, waits } from './compare.js';

const MINUTE_MS = 60_000;
export const LIFETIME_MS = 60 * MINUTE_MS;
export const secret = 'a secret of at least thirty-two characters';

const duration = fc.constantFrom(500, 10 * MINUTE_MS, 30 * MINUTE_MS, LIFETIME_MS);
const act = (name, fields = {}) => fc.record({ name: fc.constant(name), ...fields });

/** With these and the durations, no renewal adds under a tenth of a lifetime, which is not written. */
export const wait = waits(10 * MINUTE_MS, 20 * MINUTE_MS);

const browser = fc.nat(1);

/** What a handler does with its session. A request makes a few of these in a row. */
const action = fc.oneof(
  {
    weight: 4,
    arbitrary: act('set', {
      field: fc.constantFrom('userId', 'cart'),
      value: fc.constantFrom(7, 'ann', null, { items: [1, 'é'] }),
    }),
  },
  act('delete', { field: fc.constantFrom('userId', 'cart') }),
  act('maxAge', { ms: duration }),
  act('expires', { ms: duration }),
  act('httpOnly', { value: fc.boolean() }),
  ...['save', 'reload', 'touch', 'regenerate', 'destroy'].map((name) => act(name)),
);

export const request = fc.record({
  place,
  browser,
  hasOldCookie: fc.nat(5).map((roll) => roll === 5),
  actions: fc.array(action, { maxLength: 3 }),
});

/** An administrator's call on the store, for the session that a browser last had. */
export const storeCall = (...calls) =>
  fc.record({ place, browser, call: fc.constantFrom(...calls), ms: duration });

export const called = (target, method, ...args) =>
  new Promise((resolve, reject) =>
    target[method](...args, (error, result) => (error ? reject(error) : resolve(result))),
  );

/** Runs a request's actions, in either framework, and gives what the handler saw after each. */
export async function runActions(request, actions, describe) {
  let session = request.session;
  const seen = [describe(request.session)];
  for (const { name, field, value, ms } of actions) {
    // After `destroy` there is none, and applications go on with the one that they had.
    session = request.session ?? session;
    if (!request.session && name !== 'regenerate') continue;
    if (name === 'set') session[field] = value;
    else if (name === 'delete') delete session[field];
    else if (name === 'maxAge') session.cookie.maxAge = ms;
    else if (name === 'expires') session.cookie.expires = new Date(Date.now() + ms);
    else if (name === 'httpOnly') session.cookie.httpOnly = value;
    else if (name === 'touch') session.touch();
    else await called(session, name).catch((error) => seen.push(error.code ?? error.message));
    seen.push(describe(request.session));
  }
  return seen;
}

const sharedCalls = {
  destroy: (store, id) => called(store, 'destroy', id),
  async expire(store, id, ms) {
    const found = await called(store, 'get', id);
    if (!found) return;
    found.cookie.expires = new Date(Date.now() + ms);
    await called(store, 'set', id, found);
    return plain((await called(store, 'get', id)).cookie.expires);
  },
};

/** Plays requests on the `urls`, and calls on the `stores`. `ids` has each browser's last session. */
export async function playerOf({ stores, urls, visit, ids, calls }) {
  function play({ place, browser, call, ms, actions, hasOldCookie }) {
    const id = ids.get(browser) ?? 'unknown';
    if (call) return (calls[call] ?? sharedCalls[call])(stores[place], id, ms);
    const body = JSON.stringify({ browser, actions });
    const headers = { 'content-type': 'application/json' };
    return visit(browser, urls[place], { method: 'POST', headers, body, hasOldCookie });
  }
  // One browser begins logged in, or most calls would find no session.
  await play({ place: 0, browser: 0, actions: [{ name: 'set', field: 'userId', value: 1 }] });
  return play;
}

/** A session as JSON. Our store gives `null` for none, and a `Date` for the cookie's end. */
export const plain = (session) => JSON.parse(JSON.stringify(session ?? null));
