const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
/** Marks these listeners, those of another copy of this package too. */
const OURS = Symbol.for('uncorded.closeOnSignals');

/**
 * Closes a member on either signal, and then raises that signal again, unless something else in the
 * process listens for it, and so has taken charge of the ending.
 */
export function closeOnSignals(member: { close(): Promise<void>; closing: AbortSignal }): void {
  let received: NodeJS.Signals | undefined;
  let isHandledElsewhere = false;
  const listener = Object.assign(
    (signal: NodeJS.Signals) => {
      isHandledElsewhere ||= process.listeners(signal).some((it) => !(OURS in it));
      received ??= signal;
      void member.close();
    },
    { [OURS]: true },
  );
  const end = () => {
    for (const signal of SIGNALS) process.off(signal, listener);
    // With several members in the process, the last to close does it.
    if (received && !isHandledElsewhere && process.listenerCount(received) === 0) {
      process.kill(process.pid, received);
    }
  };
  // First, so that it still sees a listener that was added with `once`.
  for (const signal of SIGNALS) process.prependListener(signal, listener);
  member.closing.addEventListener('abort', () =>
    queueMicrotask(() => void member.close().then(end)),
  );
}
