/** Each thing that the doctor can find: what it is called, and what to do about it. */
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
    'Mend any refusal above. Otherwise give them a common "join" or "discovery", or run "uncorded join ADDRESS" on one side.',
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
  NOT_READY: [
    'A member is not ready',
    'If it is catching up, wait. Otherwise mend any refusal above, or the discovery error in its log. "readyTimeout" lets it start without its peers\' data.',
  ],
  MEMBER_DOWN: [
    'A member does not answer its peers',
    'Look at its process and its host. If it was replaced, do nothing: it drops off the list. Stop members with SIGTERM, so that they hand over.',
  ],
  API_UNREACHABLE: [
    'A member could not be asked',
    'What its peers know of it is included. For the rest, add the URL of its API to --url. It needs "api" on, and the same token.',
  ],
} as const satisfies Record<string, readonly [title: string, cure: string]>;

export type FindingCode = keyof typeof findingKinds;

export interface Finding {
  code: FindingCode;
  /** Only a fault fails the command. */
  severity: 'fault' | 'warning';
  detail: string;
  cure: string;
}

export const fault = (code: FindingCode, detail: string): Finding => ({
  code,
  severity: 'fault',
  detail,
  cure: findingKinds[code][1],
});

export const warning = (code: FindingCode, detail: string): Finding => ({
  ...fault(code, detail),
  severity: 'warning',
});
