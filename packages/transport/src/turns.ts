import type { Clock } from './clock.js';

/** Resolves once the event loop has turned, so that probes and requests are answered meanwhile. */
export function nextTurn(clock: Clock): Promise<void> {
  return new Promise((resolve) => clock.soon(resolve));
}

/** A caller awaits it, so it keeps the process alive. */
export function sleep(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.after(delayMs, resolve, { keepAlive: true }));
}

/** Gives a function that has `action` run as this turn ends. The calls of one turn share a run. */
export function oncePerTurn(clock: Clock, action: () => void): () => void {
  let isDue = false;
  const run = () => {
    isDue = false;
    action();
  };
  return () => {
    if (isDue) return;
    isDue = true;
    clock.soon(run);
  };
}
