import { onTestFinished } from 'vitest';

/** Listens until the test ends. `next` gives the outcome of the next poll: peers, or an error. */
export function listen(discovery) {
  const events = [];
  let settle = () => {};
  discovery.on('peer-added', (url) => events.push(`+${url}`));
  discovery.on('peer-removed', (url) => events.push(`-${url}`));
  discovery.on('answer', () => settle(discovery.peers().sort()));
  discovery.on('error', (error) => settle(error));
  onTestFinished(() => void discovery.removeAllListeners());
  const next = () =>
    new Promise((resolve) => {
      settle = resolve;
    });
  return { events, next };
}

export const firstOutcome = (discovery) => listen(discovery).next();
