import { describe, expect, test, vi } from 'vitest';
import { machine } from '../src/machine.js';
import { simulateGroup } from './group.js';

/** It states level 1, as the first release does. */
const atLevel1 = new Proxy(machine, {
  get(target, name) {
    const value = name === 'level' ? 1 : target[name];
    return typeof value === 'function' ? value.bind(target) : value;
  },
});

const rewrites = {
  update: (map, options) => map.update('k', (n) => n + 1, options),
  compareAndSet: async (map, options) =>
    map.compareAndSet('k', (await map.get('k')).version, 2, options),
};

describe.for([1, 2])('at level %i', (level) => {
  async function start(options) {
    const atomic = {};
    const group = await simulateGroup({ size: 0, atomic });
    for (const release of [machine, machine, level === 1 ? atLevel1 : machine]) {
      atomic.machine = release;
      group.add();
    }
    await group.seated();
    await group.network.run(500);
    const [member] = group.running();
    return { ...group, member, map: member.createAtomicMap('m', options) };
  }

  test.for(Object.keys(rewrites))('%s keeps the expiry, unless it gives one', async (name) => {
    const { map, settle, network } = await start({ ttl: 60_000 });
    await settle(map.set('k', 1, { ttl: 10_000 }));
    const { expiresAt } = await settle(map.get('k'));
    await network.run(6000);
    await settle(rewrites[name](map));
    await network.run(3500);
    expect(await settle(map.get('k'))).toMatchObject({ value: 2, expiresAt });
    await network.run(1000);
    expect(await settle(map.get('k'))).toBeUndefined();

    await settle(map.set('k', 1, { ttl: 1000 }));
    await settle(rewrites[name](map, { ttl: Infinity }));
    await settle(rewrites[name](map));
    await network.run(70_000);
    expect(await settle(map.get('k'))).toMatchObject({ expiresAt: Infinity });
  });

  test("a new key gets the map's default, and a stale version loses", async () => {
    const { map, member, settle } = await start({ ttl: 60_000 });
    const { version } = await settle(map.update('k', () => 1));
    const { expiresAt } = await settle(map.get('k'));
    expect(expiresAt - member.host.clock.now()).toBeCloseTo(60_000, -3);
    const call = vi.spyOn(member.atomic.caller, 'call');
    const won = await settle(map.compareAndSet('k', version, 2));
    expect(call).toHaveBeenCalledTimes(level === 1 ? 2 : 1);
    expect(await settle(map.compareAndSet('k', version, 3))).toEqual({ ...won, won: false });
    expect(await settle(map.compareAndSet('missing', version, 3))).toMatchObject({ won: false });
  });
});
