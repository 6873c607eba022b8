import { createServer } from '../../apps/node/dist/index.js';

const TAKES_AT_ONCE = 250;
const timeout = 10_000;

let db;
let tokens;

const functions = {
  async start(seeds) {
    db = createServer({ host: '127.0.0.1', port: 0, log: false, join: seeds });
    tokens = db.createSet('tokens');
    await db.ready;
    return db.address;
  },

  async issue(count) {
    const ids = Array.from({ length: count }, () => tokens.add({}).id);
    await db.flush({ peers: 'all', timeout });
    return ids;
  },

  /** Gives the ids that it won. One that also joins starts at the other end, to win its share. */
  async take(ids, addressToJoin) {
    const won = [];
    const next = () => (addressToJoin ? ids.pop() : ids.shift());
    const lane = async () => {
      for (let id = next(); id; id = next()) {
        if (await tokens.take(id, { timeout }).catch(() => {})) won.push(id);
      }
    };
    for (let count = 0; addressToJoin && count < 3; count++) db.join(addressToJoin).catch(() => {});
    await Promise.all(Array.from({ length: TAKES_AT_ONCE }, lane));
    return won;
  },

  async closeAt(tokensLeft) {
    await new Promise((resolve) => {
      const look = () => tokens.size <= tokensLeft && resolve();
      tokens.watch(look);
      look();
    });
    await db.close();
    return true;
  },
};

process.on('message', async ({ name, args }) => {
  process.send(await functions[name](...args), () => name === 'closeAt' && process.disconnect());
});
