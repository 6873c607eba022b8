import type { TestMember } from '@uncorded/node/testing';

export interface Usage {
  /** User and system time, of all threads. */
  processorUs: number;
  /** Sent, on links and in datagrams. */
  bytes: number;
}

/** Measures this process and the members in it. Counting their bytes stays outside the time. */
export function meterOf(members: () => readonly TestMember[]) {
  let bytesAtStart = 0;
  let timeAtStart = process.cpuUsage();

  const bytesSent = () =>
    members()
      .map((member) => member.stats())
      .reduce((sum, { links, swim }) => sum + links.bytesSent + swim!.bytesSent, 0);

  return {
    startMeter(): void {
      bytesAtStart = bytesSent();
      timeAtStart = process.cpuUsage();
    },
    readMeter(): Usage {
      const { user, system } = process.cpuUsage(timeAtStart);
      return { processorUs: user + system, bytes: bytesSent() - bytesAtStart };
    },
  };
}
