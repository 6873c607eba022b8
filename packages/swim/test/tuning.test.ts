import { resolveTuning } from '@uncorded/swim';
import { expect, test } from 'vitest';
import { allSee, simulate, withCode } from './cluster.js';

test.each([
  ['loopback', 0, 1000, 3000],
  ['lan', [1, 3], 3000, 8000],
  ['wan', [100, 200], 15_000, 30_000],
])(
  'the %s preset outlasts a pause, and sees a crash',
  async (preset, delayMs, pauseMs, limitMs) => {
    const { network, members } = await simulate({ size: 5, preset, network: { delayMs } });
    const last = members.pop();
    network.pause(last, pauseMs);
    await network.run(60_000);
    expect(members[0].statusesOf(last)).toEqual(['alive', 'suspect', 'alive']);
    network.crash(last);
    await network.until(() => allSee(members, last, 'dead'), limitMs);
  },
);

test('an option beats the preset, and a resolved tuning is valid as options', () => {
  const tuning = resolveTuning({ preset: 'wan', probeIntervalMs: 55, relayCount: undefined });
  expect(tuning).toMatchObject({ probeTimeoutMs: 17, gossipIntervalMs: 300, relayCount: 3 });
  expect(resolveTuning(tuning)).toEqual(tuning);
});

test('configure takes effect at once, and a wrong one changes nothing', async () => {
  const { network, members } = await simulate({ size: 2, probeIntervalMs: 60_000 });
  const { swim } = members[0];
  const probesInTenSeconds = async () => {
    const { probes } = swim.stats();
    await network.run(10_000);
    return swim.stats().probes - probes;
  };
  swim.configure({ probeIntervalMs: 100 });
  expect(await probesInTenSeconds()).toBeCloseTo(100, -1);
  for (const wrong of [{ probeIntervalMs: 500, probeTimeoutMs: 400 }, { cluster: 'a' }, null, 5]) {
    expect(() => swim.configure(wrong)).toThrow(withCode('INVALID_OPTION'));
  }
  swim.configure({ preset: 'wan' });
  expect(await probesInTenSeconds()).toBeCloseTo(100, -1);
});
