import { expect, test } from 'vitest';
import { bothWays, startCluster } from '../../support/versions.js';

function subscribe(db) {
  globalThis.heard = [];
  db.subscribe('news', (message) => heard.push(message), { onGap: () => heard.push('gap') });
  return db.flush({ peers: 'all', timeout: 30_000 });
}

function publish(db, messages) {
  for (const message of messages) db.publish('news', message);
}

test.each(bothWays)(
  "a %s member's messages reach a %s one in order, and only a crash is a gap",
  async (from, to) => {
    // It is the seed. Two that join at once may both dial, and the link that is dropped is a gap.
    const [subscriber, closing, crashing] = await startCluster([to, from, from]);
    await subscriber.run(subscribe);
    const heard = () => subscriber.run(() => globalThis.heard);
    const messages = Array.from({ length: 1000 }, (_, index) => ({ index, at: new Date(index) }));

    await closing.run(publish, messages);
    await closing.close();
    await expect.poll(heard).toEqual(messages);

    await crashing.run(publish, ['last']);
    await expect.poll(heard).toEqual([...messages, 'last']);
    await crashing.crash();
    await expect.poll(heard).toEqual([...messages, 'last', 'gap']);
    await subscriber.close();
  },
);
