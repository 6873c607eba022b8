import type { Entry, Message, Position } from './messages.js';

/** Whether a leader of the message's term could have sent what it would put in the log. */
export function isWellFormed(message: Message<unknown, unknown>): boolean {
  if (message.type === 'append') {
    const { previous, entries, term } = message;
    return continues(previous, entries) && (entries.at(-1) ?? previous).term <= term;
  }
  if (message.type !== 'snapshot') return true;
  const { index, term, seats } = message.snapshot;
  return term <= message.term && seats.index <= index && seats.voters.length > 0;
}

/** Whether the entries could follow `previous` in a log. */
export function continues(previous: Position, entries: readonly Entry<unknown>[]): boolean {
  return entries.every(({ index, term, seats }, at) => {
    const before = entries[at - 1] ?? previous;
    if (index !== before.index + 1 || term < before.term) return false;
    return !seats || (seats.index === index && seats.voters.length > 0);
  });
}
