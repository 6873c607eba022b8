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
      const others = process.listeners(signal).filter((it) => !(OURS in it));
      isHandledElsewhere ||= others.length > signalExitListeners();
      received ??= signal;
      void member.close();
    },
    { [OURS]: true },
  );
  const end = () => {
    for (const signal of SIGNALS) process.off(signal, listener);
    if (!received || isHandledElsewhere) return;
    // With several members in the process, the last to close does it.
    if (!process.listeners(received).some((it) => OURS in it)) process.kill(process.pid, received);
  };
  // First, so that it still sees a listener that was added with `once`.
  for (const signal of SIGNALS) process.prependListener(signal, listener);
  member.closing.addEventListener('abort', () =>
    queueMicrotask(() => void member.close().then(end)),
  );
}

/**
 * The package signal-exit, which many others load, ends the process only if nothing else listens.
 * Were each to leave the ending to the other, it would never come. Versions 4 and 3 count themselves here.
 */
function signalExitListeners(): number {
  const emitters: ({ count: number } | undefined)[] = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}
