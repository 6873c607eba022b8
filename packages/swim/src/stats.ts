import type { MemberStatus } from './member.js';

export function zeroCounters() {
  return {
    datagramsSent: 0,
    bytesSent: 0,
    datagramsReceived: 0,
    bytesReceived: 0,
    /** Packets over the side channel. */
    sideChannelSent: 0,
    sideChannelReceived: 0,
    /** Packets dropped whole. `otherMember` is a ping for an earlier owner of this address. */
    dropped: {
      malformed: 0,
      otherVersion: 0,
      otherCluster: 0,
      tooLarge: 0,
      otherMember: 0,
      afterLeave: 0,
    },
    sendErrors: 0,
    probes: 0,
    /** Probes that nobody answered, directly or through a relay. */
    probesFailed: 0,
    /** Relays that confirmed one of this member's pings. */
    relayReceipts: 0,
    /** Packets forwarded for others. */
    relayed: 0,
    refutations: 0,
    /** Members that were not added because the list had `maxMembers`. */
    membersRefused: 0,
    broadcastsDelivered: 0,
    /** Delivered here, but not queued for others because the queue was full. */
    broadcastsNotPassedOn: 0,
    listenerErrors: 0,
  };
}

export type Counters = ReturnType<typeof zeroCounters>;

export interface SwimStats extends Counters {
  members: Record<MemberStatus, number>;
  /** Members whose news is still to be sent. */
  queuedNews: number;
  /** Forgotten members of which stale news is still refused. */
  tombstones: number;
  /** Seeds and lately dead addresses. */
  retryAddresses: number;
  pins: number;
  queuedBroadcasts: number;
  /** Senders whose delivered broadcasts are remembered. */
  broadcastSenders: number;
  /** 1 when healthy. Up to 5 while this member doubts itself, and probes that many times slower. */
  slowdown: number;
}
