import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, LOOPBACK } from '../harness/ports.js';
import { Remote } from '../harness/remote.js';
import { msOf } from '../harness/timing.js';
import type { MeshCalls } from './mesh-process.js';

const POLL_MS = 100;
const LINKING_LIMIT_MS = 360_000;
const FIRST_KEY = 'first';

type Meter = 'bytesSent' | 'processorUs' | 'memoryBytes' | 'residentBytes' | 'descriptors';

/** Members on real sockets, shared evenly among a few processes. */
export class Cluster {
  private constructor(
    private readonly size: number,
    private readonly hosts: Remote<MeshCalls>[],
  ) {}

  /** Starts the processes and loads the package in them, but starts no member. */
  static async prepare(entry: string, size: number, processes: number): Promise<Cluster> {
    const hosts = Array.from({ length: processes }, () => new Remote<MeshCalls>('mesh-process'));
    await Promise.all(hosts.map((host) => host.call('load', entry)));
    return new Cluster(size, hosts);
  }

  /** Starts all at once, with the first as their seed. Gives the milliseconds until it is whole. */
  async link(ipOf: (process: number) => string = () => LOOPBACK): Promise<number> {
    const { hosts, size } = this;
    const ports: number[] = [];
    while (ports.length < size) ports.push(await freePort());
    const seed = `${ipOf(0)}:${ports[0]}`;
    const portsOf = (host: number) => ports.filter((_, at) => at % hosts.length === host);
    return msOf(async () => {
      const deadline = performance.now() + LINKING_LIMIT_MS;
      await Promise.all(hosts.map((host, at) => host.call('start', ipOf(at), portsOf(at), seed)));
      await hosts[0]!.call('write', FIRST_KEY);
      while (!(await this.isWhole())) {
        if (performance.now() > deadline) {
          throw new Error(`${size} members did not link up in ${LINKING_LIMIT_MS} ms.`);
        }
        await sleep(POLL_MS);
      }
    });
  }

  async isWhole(): Promise<boolean> {
    const answers = this.hosts.map((host) => host.call('isWhole', this.size, FIRST_KEY));
    return (await Promise.all(answers)).every(Boolean);
  }

  /** Gives the milliseconds until every member holds it. */
  write(key: string): Promise<number> {
    return msOf(async () => {
      await this.hosts[0]!.call('write', key);
      await Promise.all(this.hosts.map((host) => host.call('allHold', key)));
    });
  }

  async total(meter: Meter): Promise<number> {
    const readings = await Promise.all(this.hosts.map((host) => host.call(meter)));
    return readings.reduce((sum, reading) => sum + reading);
  }
}
