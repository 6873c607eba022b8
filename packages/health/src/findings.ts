const MAKE_ROOM =
  'Delete data or give it a "ttl", or raise the limit on every member: "limits.maxBytes", "limits.maxHeapBytes", or "limits.maxAtomicBytes" for the atomic tier. Their defaults follow the memory and the heap.';

const MAKE_ROOM_FOR_JOBS =
  'If jobs wait, run more workers. If finished ones pile up, set "removeOnComplete" and "removeOnFail", and call "clean". Otherwise raise "limits.maxJobBytes" on every member.';

/** Each thing that can be found, causes before their effects: its title, and what to do about it. */
export const findingKinds = {
  WRONG_SECRET: [
    'Members have different secrets',
    'Give every member the same "secret" and "cluster". While you change a secret, list both the old and the new.',
  ],
  NOT_ADMITTED: [
    'A host is not admitted',
    'If it is a peer, give every member the same "secret", or add it to the "allow" of the member that refuses it.',
  ],
  OTHER_CLUSTER: [
    'Members of different clusters are dialling each other',
    'Give them the same "cluster", or take the address out of "join" and discovery.',
  ],
  INCOMPATIBLE_VERSION: ['Two releases cannot talk', 'Upgrade the older member.'],
  TOO_MANY_MEMBERS: ['A member list is full', 'Raise "limits.maxMembers" on every member.'],
  ADDRESS_UNREACHABLE: [
    'Peers cannot reach an address',
    'Open that port for TCP and UDP between the members. Behind NAT or in a container, set "advertise" to a host:port that peers can reach, and check that "host" is not loopback.',
  ],
  UDP_BLOCKED: [
    'UDP seems blocked',
    'Open the port of each member for UDP as well as TCP, in both directions, and check any "advertise". Until then probes go over the links, and a split heals only through seeds.',
  ],
  SPLIT: [
    'These members are not in one cluster',
    'Mend any refusal first. Otherwise give them a common "join" or "discovery", or run "uncorded join ADDRESS" on one side.',
  ],
  CLOCK_SKEW: [
    'Clocks differ',
    'Run NTP or chrony on every host. A clock that is ahead hides entries early, and its writes win conflicts.',
  ],
  STATES_DIFFER: [
    'States differ, and repair is not closing the gap',
    'Give every member the same "limits", and look in both logs for links that close or repairs that stall. If it lasts, export both and then restart one.',
  ],
  DISK_FAILING: [
    'A disk is failing',
    'Free some space in its "dataDir", or mend the disk: its log has the error. It tries again each second. Until then its new writes are only in memory and on its peers.',
  ],
  STORE_FULL: ['A store is full', `${MAKE_ROOM} Reads and deletes still work.`],
  STORE_NEARLY_FULL: ['A store is nearly full', `${MAKE_ROOM} Writes are refused at the limit.`],
  JOBS_FULL: ['The jobs have used up their budget', `${MAKE_ROOM_FOR_JOBS} Workers still run.`],
  JOBS_NEARLY_FULL: [
    'The jobs are near their budget',
    `${MAKE_ROOM_FOR_JOBS} At the limit, "add" fails.`,
  ],
  RIVAL_GROUP: [
    'There are two groups of voters',
    'Each group has its own atomic data and leases. One gives way within seconds, and sets its log aside. If this lasts, neither has a majority: bring the voters of one back, or run "uncorded recover" on one of its members.',
  ],
  VOTERS_DIFFER: ['Members differ in "voters"', 'Give every member the same "voters".'],
  QUORUM_LOST: [
    'The atomic tier has no majority',
    'Bring the missing voters back, or mend the network. If they are gone for good, run "uncorded recover --url ADDRESS" on the host of the member at that address. It first says what may be lost.',
  ],
  QUORUM_WAITING: [
    'The atomic tier waits to be founded',
    'Start as many members as "voters" says, all with that option, and check that they join each other and that every seed answers.',
  ],
  NOT_READY: [
    'A member is not ready',
    'If it is catching up, wait. Otherwise mend any refusal, or the discovery error in its log. "readyTimeout" lets it start without its peers\' data.',
  ],
  CUT_OFF: [
    'A member is cut off from its peers',
    'If they are running, mend the network of this member. If they are gone, start their replacements, or wait: they count for ten minutes.',
  ],
  MEMBER_DOWN: [
    'A member does not answer its peers',
    'Look at its process, its host and the network, and restart or replace it. This ends when it returns or another takes its place, or after an hour. Stop members with SIGTERM, so that they hand over.',
  ],
  QUORUM_AT_RISK: [
    'One more crash would stop the atomic tier',
    'Bring the missing voter back, or start another member with "voters". It takes three voters to outlast a crash.',
  ],
  LOG_SET_ASIDE: [
    'A log of the atomic tier is set aside',
    'Save it with "uncorded export --set-aside FILE --url ADDRESS", and import what you need. Then run "uncorded discard-set-aside --url ADDRESS". Both need "api" on that member. Without a "dataDir", the log ends with its process.',
  ],
  LEASES_WAITED_OUT: [
    'Some leases cannot be granted yet',
    'Wait: this ends by itself, and keeps a lease from having two holders. A shorter "ttl" makes the next wait shorter.',
  ],
  API_UNREACHABLE: [
    'A member could not be asked',
    'What its peers know of it is included. For the rest, run this on its own host, or add the URL of its API to --url: from elsewhere it needs "api" on, and the same token.',
  ],
} as const satisfies Record<string, readonly [title: string, advice: string]>;

export type FindingCode = keyof typeof findingKinds;

export interface Finding {
  code: FindingCode;
  /** With a fault, something does not work now. */
  severity: 'fault' | 'warning';
  message: string;
  advice: string;
  /** The ids of the members that it is about. Of a pair, the one that found it comes first. */
  members: string[];
}

export interface Health {
  /** `failing` with any fault, and `warning` with only warnings. */
  status: 'ok' | 'warning' | 'failing';
  /** The worst first. */
  findings: Finding[];
}

export const fault = (code: FindingCode, members: string[], message: string): Finding => ({
  code,
  severity: 'fault',
  message,
  advice: findingKinds[code][1],
  members,
});

export const warning = (code: FindingCode, members: string[], message: string): Finding => ({
  ...fault(code, members, message),
  severity: 'warning',
});

const codes: string[] = Object.keys(findingKinds);
const rankOf = ({ severity, code }: Finding) =>
  codes.indexOf(code) + (severity === 'fault' ? 0 : codes.length + 1);

export function healthOf(unsorted: readonly Finding[]): Health {
  const findings = unsorted.toSorted((a, b) => rankOf(a) - rankOf(b));
  const [worst] = findings;
  if (!worst) return { status: 'ok', findings };
  return { status: worst.severity === 'fault' ? 'failing' : 'warning', findings };
}
