import { Disk, simulate } from '../../member/test/cluster.js';

/** Whole members with the `voters` option, on a simulated network. They all start at once. */
export async function simulateGroup({
  size = 3,
  voters = 3,
  disks = false,
  seed = 1,
  atomic = {},
  onOneHost = false,
  delayMs = undefined,
  ...options
} = {}) {
  const { network, start } = await simulate({ seed, ...(delayMs && { delayMs }) });
  const all = [];
  const running = () => all.filter((member) => !member.hasCrashed && !member.closing.aborted);

  /** Takes a member's options, and `disks` to find those of an earlier run. */
  function add({ disks: own = disks ? [new Disk(), new Disk()] : [], ...more } = {}) {
    const host = network.host(more.address);
    const member = start({
      seeds: running().map((it) => it.host.address),
      disk: own[0],
      atomic: { voters, storage: own[1]?.open(host.clock), ...atomic },
      witness: onOneHost
        ? { self: `${all.length}`, hasEnded: (at) => !!all[at].hasCrashed }
        : undefined,
      ...options,
      ...more,
      address: host.address,
    });
    all.push(
      Object.assign(member, { disks: own, keys: member.atomic && member.createAtomicMap('keys') }),
    );
    return member;
  }

  function crash(...members) {
    for (const member of members) {
      member.hasCrashed = true;
      network.crash(member.host);
    }
  }

  /** Runs until these members agree on a leader among them, and on this many seats that they hold. */
  const seated = (members = running(), count = Math.min(voters, members.length)) =>
    network.until(() => {
      const [{ leader }] = members.map((member) => member.quorum());
      return members.every((member) => {
        const stats = member.atomic.stats();
        const ours = stats.voters.filter((id) => members.some((it) => it.id === id));
        return leader && stats.leader === leader && stats.seats === count && ours.length === count;
      });
    }, 60_000);

  const addresses = Array.from({ length: size }, () => network.host().address);
  const members = addresses.map((address) => add({ address, seeds: addresses }));
  if (size >= voters) await seated();
  return {
    network,
    members,
    running,
    add,
    crash,
    seated,
    settle: (promise) => network.settle(promise),
    restart: (member) => add({ address: member.host.address, disks: member.disks }),
    /** The running members with that role, as each sees itself. */
    withRole: (...roles) =>
      running().filter((member) => roles.includes(member.atomic.stats().role)),
    cutOff: (...some) =>
      network.partition(
        some.map((it) => it.host),
        all.filter((it) => !some.includes(it)).map((it) => it.host),
      ),
  };
}
