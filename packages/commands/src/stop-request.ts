const signals = ['SIGINT', 'SIGTERM'] as const;

/**
 * Resolves, with the cause, when this process is asked to stop. Later requests are ignored: one
 * Ctrl-C arrives from both the terminal and npm, and closing takes a bounded time anyway.
 */
export function stopRequest(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of signals) process.on(signal, () => resolve(signal));
    if (!process.send) return;
    // A parent's channel closes however the parent ends, even by SIGKILL.
    if (!process.connected) resolve('disconnect');
    process.once('disconnect', () => resolve('disconnect'));
    process.channel?.unref();
  });
}
