import { Raft } from '@uncorded/raft';
import { expect, onTestFinished, test } from 'vitest';
import { Disk } from '../../../group/src/log/disk.js';
import { GroupClock } from '../../../group/src/log/group-clock.js';
import { SetAside } from '../../../group/src/membership/set-aside.js';
import { Log } from '../../../raft/src/log.js';
import { AtomicTier } from '../../src/atomic-tier.js';
import { Grants } from '../../src/leases/grants.js';
import { Tables } from '../../src/maps/tables.js';
import { simulateSeed } from './simulation.js';

const SEEDS = 12;

/** Until the test ends, calls of that method go to `faulty`, which gets the real one first. */
function plant({ prototype }, name, faulty) {
  const real = prototype[name];
  prototype[name] = function (...args) {
    return faulty.call(this, real.bind(this), ...args);
  };
  onTestFinished(() => {
    prototype[name] = real;
  });
}

async function firstViolation(plot) {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { violation } = await simulateSeed(seed, plot);
    if (violation) return violation;
  }
  return 'none';
}

test('the simulator catches a double vote', async () => {
  plant(Raft, 'takeOutput', (takeOutput) => {
    const output = takeOutput();
    for (const message of output.afterSaving)
      if (message.type === 'voted' && !message.isPreVote) message.isGranted = true;
    return output;
  });
  expect(await firstViolation('contested elections')).toMatch(/^one vote in a term/);
});

test('the simulator catches a change of seats without joint consensus', async () => {
  plant(Log, 'append', (append, entry) =>
    append(entry.seats ? { ...entry, seats: { ...entry.seats, outgoing: [] } } : entry),
  );
  expect(await firstViolation()).toMatch(/^voters change through joint seats/);
});

test('the simulator catches an answer before the save', async () => {
  plant(Disk, 'save', (save, output, answer) => {
    save(output, () => {});
    answer();
  });
  expect(await firstViolation()).toMatch(/^a promise is saved first/);
});

test('the simulator catches a key that outlives a stop', async () => {
  plant(GroupClock, 'consult', () => 'agreed');
  expect(await firstViolation('stop of all')).toMatch(/^no key outlives its ttl/);
});

test('the simulator catches a key that one wrong clock ends', async () => {
  plant(GroupClock, 'consult', (consult, seats) =>
    seats.voters.map((id) => consult({ ...seats, voters: [id], outgoing: [] })).at(-1),
  );
  expect(await firstViolation('jumping clocks')).toMatch(/^no key expires early/);
});

test('the simulator catches a copy that differs from the log', async () => {
  plant(Tables, 'restore', (restore, item) => restore({ ...item, rows: item.rows.slice(1) }));
  plant(Log, 'compact', (compact, limit) => compact(limit, 1));
  expect(await firstViolation('rolling deploy')).toMatch(/^all copies agree/);
});

test('the simulator catches a log that is dropped too soon', async () => {
  plant(SetAside, 'add', () => {});
  expect(await firstViolation('crashes during a recovery')).toMatch(/^no log is dropped/);
});

test('the simulator catches two holders of a lease', async () => {
  plant(Grants, 'isFree', () => true);
  expect(await firstViolation()).toMatch(/^one holder of a lease/);
});

test('the simulator catches a group that closes alone lose', async () => {
  plant(AtomicTier, 'handOver', async () => {});
  expect(await firstViolation('all old members close together')).toMatch(/^the group lives on/);
});
