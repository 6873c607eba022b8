export function newReplicationCounters() {
  return {
    framesSent: 0,
    bytesSent: 0,
    framesReceived: 0,
    bytesReceived: 0,
    framesMalformed: 0,
    queuesDropped: 0,
    repairsSent: 0,
    repairsReceived: 0,
    repairsStalled: 0,
  };
}

export type ReplicationCounters = ReturnType<typeof newReplicationCounters>;
