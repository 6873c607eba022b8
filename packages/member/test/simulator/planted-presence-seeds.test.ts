import { expect, onTestFinished, test, vi } from 'vitest';
import { Feed } from '../../src/presence/feed.js';
import { PeerEntries } from '../../src/presence/peer-entries.js';
import { Rule } from './history.js';
import { simulateSeed } from './simulation.js';

const MAX_SEEDS = 200;

test.each([
  ['keeps the entries of a member that is gone', PeerEntries, 'clear'],
  ['keeps what left while a link was down', PeerEntries, 'linkOpened'],
  ['does not send a leave', Feed, 'remove'],
])(
  'the simulator catches a member that %s',
  async (_, Class, method) => {
    const fault = vi.spyOn(Class.prototype, method).mockImplementation(() => {});
    onTestFinished(() => fault.mockRestore());
    let violation: string | undefined;
    for (let seed = 1; seed <= MAX_SEEDS && !violation; seed++) {
      ({ violation } = await simulateSeed(seed));
    }
    expect(violation).toContain(Rule.presence);
  },
  600_000,
);
