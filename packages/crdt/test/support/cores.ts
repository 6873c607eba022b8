import { DotCore } from '@uncorded/crdt';

export const START = { now: 0, monotonic: 0 };

export const newCore = (latin1?) => new DotCore(() => {}, latin1);

export const draft = (replica: string, key: string, rest = {}) => ({
  replica,
  collection: 'c',
  key,
  value: key,
  expiresAt: Infinity,
  deadline: Infinity,
  ...rest,
});

export const contentsOf = (snapshot) => ({
  records: [...snapshot.records()],
  dead: [...snapshot.dead()],
});

export function apply(core, { records, dead }) {
  for (const record of records) core.add(record, START);
  for (const { replica, from, to } of dead) core.kill(replica, from, to);
}

/** Returns what had to be sent. */
export function repair(receiver, sender) {
  const sent = contentsOf(sender.snapshot(receiver.summary()));
  apply(receiver, sent);
  return sent;
}
