import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { Disk } from '../../store/test/disk.js';
import { parseLinkAddresses } from '../src/joining/addresses.js';
import { Member } from '../src/member.js';

export { Disk };

/** A logger with nothing but the three levels, which keeps its lines. */
export function recordingLog() {
  const lines = [];
  const level = (level) => (fields, message) =>
    lines.push(
      typeof fields === 'string' ? { level, message: fields } : { level, message, ...fields },
    );
  return {
    lines,
    said: (message) => lines.filter((line) => line.message === message),
    info: level('info'),
    warn: level('warn'),
    error: level('error'),
  };
}

/** Whole members on a simulated network. The first of `size` is the seed of the others. */
export async function simulate({ size = 0, disks = false, seed = 1, ...conditions } = {}) {
  const network = new SimulatedNetwork({ seed, ...conditions });
  let started = 0;

  /** Takes a member's options, and `address`, `disk`, and `link` to wrap its link transport. */
  function start({ address, disk, link = (transport) => transport, ...options } = {}) {
    const host = network.host(address);
    const log = recordingLog();
    const member = new Member({
      clock: host.clock,
      random: host.random,
      log,
      name: `member-${started++}`,
      cluster: 'uncorded',
      storage: disk?.open(host.clock),
      openNetwork: () => ({ datagram: host.datagram, link: link(host.link) }),
      parseAddresses: (addresses) => parseLinkAddresses(addresses, true),
      ...options,
    });
    const events = [];
    member.on('member', (event) => events.push(event));
    return Object.assign(member, {
      host,
      disk,
      log,
      map: member.createMap('map'),
      tokens: member.createSet('tokens'),
      /** Each status that it has announced for the member with that name. */
      statusesOf: (name) => events.filter((it) => it.name === name).map((it) => it.status),
    });
  }

  /** Runs until these members, and no others, are alive, linked and ready in each one's eyes. */
  const formed = (group, limitMs = 30_000) =>
    network.until(
      () =>
        group.every((member) => {
          const { ready, members, links } = member.stats();
          return ready && members.alive === group.length && links.open === group.length - 1;
        }),
      limitMs,
    );

  /** A new run on the address and the disk of one that has ended, with no seed unless given. */
  function restart({ host, disk }, options = {}) {
    network.crash(host);
    return start({ address: host.address, disk, ...options });
  }

  const members = [];
  while (members.length < size) {
    const seeds = members.slice(0, 1).map(({ host }) => host.address);
    members.push(start({ seeds, disk: disks ? new Disk() : undefined }));
  }
  await formed(members);
  return { network, members, start, restart, formed };
}

export function contents(member) {
  return Object.fromEntries([...member.map].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A condition: all of `members` hold the same state. */
export function agree(members) {
  return () => new Set(members.map((it) => it.stats().store.stateHash)).size === 1;
}

export function tagsSeenBy(member, name) {
  return member.members().find((it) => it.name === name)?.tags;
}

/** A condition: the last that each of `members` announced of `name` is `status`. */
export function allSee(members, name, status) {
  return () => members.every((member) => member.statusesOf(name).at(-1) === status);
}
