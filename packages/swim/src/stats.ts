import type { Refusal } from './codec/codec.js';
import type { MemberStatus } from './member.js';

export interface Counters {
  datagramsSent: number;
  bytesSent: number;
  datagramsReceived: number;
  bytesReceived: number;
  /** Packets over the side channel. */
  sideChannelSent: number;
  sideChannelReceived: number;
  /** Packets dropped whole. `otherMember` is a ping for an earlier owner of this address. */
  dropped: Record<Refusal | 'tooLarge' | 'otherMember' | 'afterLeave', number>;
  sendErrors: number;
  probes: number;
  /** Probes that nobody answered, directly or through a relay. */
  probesFailed: number;
  /** Relays that confirmed one of this member's pings. */
  relayReceipts: number;
  /** Packets forwarded for others. */
  relayed: number;
  refutations: number;
  /** Members that were not added because the list had `maxMembers`. */
  membersRefused: number;
  broadcastsDelivered: number;
  /** Delivered here, but not queued for others because the queue was full. */
  broadcastsNotPassedOn: number;
  listenerErrors: number;
}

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

export function zeroCounters(): Counters {
  return {
    datagramsSent: 0,
    bytesSent: 0,
    datagramsReceived: 0,
    bytesReceived: 0,
    sideChannelSent: 0,
    sideChannelReceived: 0,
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
    probesFailed: 0,
    relayReceipts: 0,
    relayed: 0,
    refutations: 0,
    membersRefused: 0,
    broadcastsDelivered: 0,
    broadcastsNotPassedOn: 0,
    listenerErrors: 0,
  };
}
