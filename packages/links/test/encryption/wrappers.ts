import { systemClock } from '@uncorded/transport';
import { ThrottledLog } from '../../../log/src/throttled-log.js';
import { recordingLog } from '../../../member/test/cluster.js';
import { securedNetwork } from '../../src/encryption/secured.js';

export const [OLD, NEW, WRONG] = ['old', 'new', 'wrong'].map((it) => it.padEnd(32, '-secret'));

export function secured(network, { clock = systemClock, limits, ...options } = {}) {
  const log = recordingLog();
  const wrapped = securedNetwork(network, {
    secrets: [OLD],
    cluster: 'uncorded',
    clock,
    log: new ThrottledLog(log, clock),
    limits: { helloTimeoutMs: 20_000, maxPendingLinks: 64, ...limits },
    ...options,
  });
  return { ...wrapped, log };
}
