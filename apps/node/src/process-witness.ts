import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname, networkInterfaces } from 'node:os';
import { codeOf } from '@uncorded/error';
import type { ProcessWitness } from '@uncorded/member';

/** `undefined` where the system does not say which processes share this one's ids. */
export function processWitness(): ProcessWitness | undefined {
  let space: string;
  try {
    space = createHash('sha256').update(describeIdSpace()).digest('base64url').slice(0, 22);
  } catch {
    return undefined;
  }
  return {
    self: `${space}:${process.pid}`,
    hasEnded(other) {
      const [otherSpace, pid = ''] = other.split(':');
      return otherSpace === space && /^[1-9]\d{0,8}$/.test(pid) && !isRunning(Number(pid));
    },
  };
}

/** Equal for two processes only if a process id means the same to both. */
function describeIdSpace(): string {
  if (process.platform === 'linux') {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8');
    return `${boot} ${readlinkSync('/proc/self/ns/pid')}`;
  }
  // Other systems have one space for each machine.
  const cards = Object.values(networkInterfaces()).flatMap((list) => list?.[0]?.mac ?? []);
  return `${hostname()} ${cards.sort()}`;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
