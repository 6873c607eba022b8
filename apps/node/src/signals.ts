import { constants } from 'node:os';

/** An application that listens for one of these is finishing its requests. */
const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGTERM', 'SIGINT'];
/** A terminal that closes, some container images and nodemon send the others. */
const SIGNALS: readonly NodeJS.Signals[] = [...STOP_SIGNALS, 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
/** Marks our listener, and that of any other copy of this package. */
const OURS = Symbol.for('uncorded.closeOnSignals');

interface Stoppable {
  readonly closing: AbortSignal;
  close(): Promise<void>;
  retire(): void;
}

/** The open members of this process, each with whether it closes even if the application listens. */
const members = new Map<Stoppable, boolean>();
/** The signal that is to end the process, once they have all closed. */
let fatalSignal: NodeJS.Signals | undefined;

/**
 * On a signal that would have ended the process, the member closes first. If the application has
 * taken charge of stopping, the member retires, or with `alwaysCloses`, closes.
 */
export function followSignals(
  member: Stoppable,
  { alwaysCloses }: { alwaysCloses: boolean },
): void {
  // First, so that it still sees a listener that was added with `once`.
  if (members.size === 0) for (const signal of SIGNALS) process.prependListener(signal, listener);
  members.set(member, alwaysCloses);
  member.closing.addEventListener('abort', () =>
    queueMicrotask(() => void member.close().then(() => forget(member))),
  );
  if (fatalSignal) void member.close();
}

const listener = Object.assign(
  (signal: NodeJS.Signals) => {
    const others = process.listeners(signal).filter((it) => !(OURS in it));
    const isHandled = others.length > signalExitListeners();
    if (isHandled && !STOP_SIGNALS.includes(signal)) return;
    if (!isHandled) fatalSignal ??= signal;
    for (const [member, alwaysCloses] of members) {
      if (alwaysCloses || !isHandled) void member.close();
      else member.retire();
    }
  },
  { [OURS]: true },
);

function forget(member: Stoppable): void {
  members.delete(member);
  if (members.size > 0) return;
  for (const signal of SIGNALS) process.off(signal, listener);
  const signal = fatalSignal;
  fatalSignal = undefined;
  // Of several copies of this package, the last to finish ends the process.
  if (!signal || process.listeners(signal).some((it) => OURS in it)) return;
  // The system spares a container's first process from a signal that it does not handle.
  if (process.pid === 1) process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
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
