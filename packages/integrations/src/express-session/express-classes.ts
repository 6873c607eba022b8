import { UncordedError } from '@uncorded/error';
import type { Session } from './stored-session.js';

/** Makes express-session's own kind of session from stored data. */
export type Inflate = (request: object, data: Session) => Session;

/**
 * express-session leaves it to its base class to make sessions. Importing that would break an
 * application or a bundle that has only Fastify. So the classes come from one sample session, made
 * by the `generate` that express-session gives to every store.
 */
export function inflaterFrom(
  generate: ((request: object) => void) | undefined,
  request: object,
): Inflate {
  if (!generate) {
    const message = 'Pass the store to express-session before you call load(), or else use get().';
    throw new UncordedError('INVALID_OPTION', message);
  }
  const sample = Object.create(request);
  generate(sample);
  const ExpressSession = sample.session.constructor;
  const cookiePrototype = Object.getPrototypeOf(sample.session.cookie);

  return (request, data) => {
    const { expires, originalMaxAge, ...attributes } = data.cookie;
    const cookie = Object.assign(Object.create(cookiePrototype), attributes);
    // In this order, since setting the date overwrites the lifetime.
    cookie.expires = expires ? new Date(expires) : (expires ?? null);
    cookie.originalMaxAge = originalMaxAge ?? null;
    data.cookie = cookie;
    return new ExpressSession(request, data);
  };
}
