import { crash } from './faults.js';
import { FILLER, Rule } from './history.js';

/** Over one frame, so that a few of them overflow a queue and make a repair long. */
const LARGE_VALUE = 'x'.repeat(66_000);
const KEYS_PER_MAP = 3;

/** What programs do with their members. Each takes the world and the run that does it. */
export const operations = {
  overwrite: (world, run, key) => put(world, run, 'overwritten', key),
  put: (world, run, key) => put(world, run, 'churned', key),

  /** A hot key: many overwrites in one turn, and so in one millisecond. */
  hammer(world, run, key = drawKey(world, 'overwritten')) {
    const times = world.dice.pick([20, 500]);
    run.note('hot key', `${key}, ${times} times`);
    kill(world, run, run.replaceableAt('overwritten', key));
    for (let count = 0; count < times; count++) run.overwritten.set(key, FILLER);
    put(world, run, 'overwritten', key);
  },

  delete(world, run, key = drawKey(world, 'churned')) {
    const ids = run.replaceableAt('churned', key);
    run.note('delete', `${key} [${ids}]`);
    kill(world, run, ids);
    // Nor may a peer that confirms the removal go on showing a value from before those.
    const { gone } = run.observer.view();
    run.killed.push(...[...gone].filter((id) => world.history.writes.get(id).key === key));
    run.churned.delete(key);
  },

  insert(world, run) {
    run.once.set(record(world, run, 'once', 'insert'), true);
  },

  burst(world, run) {
    for (let count = world.dice.between(2, 3); count > 0; count--) insertLarge(world, run);
    world.dice.pick([operations.overwrite, operations.remove])(world, run);
  },

  remove(world, run) {
    const collection = world.dice.pick(['once', 'once', 'tokens']);
    const id = world.dice.pick([...run[collection].keys()]);
    if (id === undefined) return;
    run.note('remove', id);
    kill(world, run, [id]);
    if (collection === 'once') run.once.delete(id);
    else run.tokens.remove(id);
  },

  issue(world, run) {
    for (let count = 2; count > 0; count--) {
      run.tokens.add({}, { id: record(world, run, 'tokens', 'issue') });
    }
  },

  issueExpiring({ dice, history }, run) {
    const id = history.newId('code');
    const ttl = dice.pick([200, 1000, 3000, 600_000, 600_000]);
    const expiresAt = run.host.clock.now() + ttl;
    history.codes.set(id, { id, expiresAt, endsAtMs: history.nowMs + ttl, seenBy: new Set() });
    run.note('issue expiring', `${id} for ${ttl} ms`);
    run.codes.add({}, { id, ttl });
  },

  /** Several members go for one entry at about the same time. */
  race(world, run) {
    const { dice } = world;
    const collection = dice.pick(['tokens', 'tokens', 'codes']);
    const id = dice.pick([...run[collection].keys()]);
    if (id === undefined) return;
    for (const rival of world.running) {
      const delayMs = dice.pick([1, 1, 1, 3 * world.delayMs, 500]);
      world.after(delayMs, () => rival.perform(() => take(world, rival, collection, id)));
    }
  },
};

export function insertLarge(world, run, value = LARGE_VALUE) {
  run.once.set(record(world, run, 'once', 'insert large'), value);
}

export function take(world, run, collection, id, timeout = 300) {
  const { history } = world;
  (history.writes.get(id) ?? history.codes.get(id)).mayBeGone = true;
  run.note('take', id);
  const taken = run[collection].take(id, { timeout });
  return run.call(`take ${id}`, taken, ['ISSUER_UNREACHABLE', 'CLOSED'], (entry) => {
    run.note(entry ? 'take won' : 'take lost', id);
    if (!entry) return;
    const rival = history.winners.get(id);
    if (rival) history.fail(Rule.takeOnce, `${rival.name} and ${run.name} both won ${id}`);
    history.winners.set(id, run);
    if (collection === 'tokens') run.killed.push(id);
    maybeCrash(world, run, 0.05);
  });
}

/** A flush is checked twice: by who holds the changes as it resolves, and by what is left at the end. */
export function flush(world, run, peers = world.dice.pick([0, 1, 1, 2, 'all', 'all'])) {
  const { history } = world;
  const changes = { wrote: [...run.wrote], killed: [...run.killed], claims: [...run.claims] };
  const calledAtMs = history.nowMs;
  const lacks = (holder) =>
    firstLacking(history, changes, holder.held()) ?? firstUnmet(changes, holder);
  const countNeeded = peers === 'all' ? countOfStayers(world, run) : () => peers;
  run.note('flush', `peers: ${peers}`);
  const flushed = run.member.flush({ peers });
  void run.call(
    `flush ${peers}`,
    flushed,
    ['TIMEOUT', 'CUT_OFF', 'CLOSED', 'DISK_FULL'],
    (count) => {
      run.note(count > 0 ? 'flush confirmed' : 'flush done', `by ${count}`);
      if (count < countNeeded()) {
        history.fail(Rule.behave, `${run.name} needed ${countNeeded()} peers, got ${count}`);
      }
      const own = lacks(run);
      if (own) history.fail(own.rule, `the disk of ${run.name} ${own.fault} after its flush`);

      const others = world.runs.filter((it) => it !== run && it.endedAtMs >= calledAtMs);
      const witnesses = others.filter((other) => !lacks(other));
      if (witnesses.length < count) {
        const faulty = others.filter(lacks);
        const faults = faulty.map((other) => `${other.name} ${lacks(other).fault}`).join(', ');
        const rule = faulty[0] ? lacks(faulty[0]).rule : Rule.survive;
        history.fail(rule, `${run.name} was told of ${count} holders, but ${faults}`);
      }
      if (new Set(witnesses.map(({ machine }) => machine)).size < count) {
        history.fail(Rule.survive, `${run.name} counted a member again after its restart`);
      }
      history.confirmations.push({ run, ...changes, count, witnesses });
      maybeCrash(world, run, 0.05);
    },
  );
}

/** Gives a function that counts the peers that are live now, less those that have gone by then. */
function countOfStayers(world, run) {
  const live = run.member.isReady ? run.livePeers() : [];
  const earlier = run.departures.length;
  return () =>
    world.runs.filter(({ member: { id }, endedAtMs }) => {
      const hasGone = endedAtMs !== Infinity || run.departures.includes(id, earlier);
      return live.includes(id) && run.livePeers().includes(id) && !hasGone;
    }).length;
}

/** The first of these changes that the set of ids does not reflect. */
export function firstLacking({ writes }, { wrote, killed }, shown) {
  const lost = wrote.find((id) => !shown.has(id) && !writes.get(id).mayBeGone);
  if (lost) return { rule: Rule.survive, fault: `lacks ${lost}` };
  const undead = killed.find((id) => shown.has(id));
  return undead && { rule: Rule.stayRemoved, fault: `still has ${undead}` };
}

export const firstUnmet = ({ claims }, run) => claims.find(({ holdsOn }) => !holdsOn(run));

/** Just after a promise was made is the worst time to die. */
function maybeCrash(world, run, share) {
  if (world.dice.chance(share)) world.after(1, () => world.isCalm || crash(world, run));
}

export function drawKey({ dice }, collection) {
  return `${collection}-${dice.between(1, KEYS_PER_MAP)}`;
}

function put(world, run, collection, key = drawKey(world, collection)) {
  kill(world, run, run.replaceableAt(collection, key));
  run[collection].set(key, record(world, run, collection, 'set', key));
}

/** Each write has an id of its own. That is its value, or else its key, which then serves once. */
function record({ history }, run, collection, event, key) {
  const id = history.newId(collection === 'tokens' ? 'token' : 'write');
  history.writes.set(id, { id, collection, key: key ?? id, atMs: history.nowMs, mayBeGone: false });
  run.wrote.push(id);
  run.note(event, key ? `${key} = ${id}` : id);
  return id;
}

function kill({ history }, run, ids) {
  for (const id of ids) history.writes.get(id).mayBeGone = true;
  run.killed.push(...ids);
}
