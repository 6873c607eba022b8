import { Child } from './child.js';
import { type Command, debianProgram, outputOf } from './program.js';

export const namespacePrograms = [
  debianProgram('util-linux', ['unshare', '--version']),
  debianProgram('iproute2', ['ip', '-V']),
  debianProgram('nftables', ['nft', '--version']),
];

const IPV4_HEADER_BYTES = 20;
const UDP_HEADER_BYTES = 8;
/** Options make a TCP header 5 to 15 words long. */
const TCP_HEADER_WORDS = Array.from({ length: 11 }, (_, index) => 5 + index);

/** A counter for each length of header, so that the headers can be subtracted exactly. */
const COUNTERS = [
  { match: 'ip protocol udp', headerBytes: IPV4_HEADER_BYTES + UDP_HEADER_BYTES },
  ...TCP_HEADER_WORDS.map((words) => ({
    match: `tcp doff ${words}`,
    headerBytes: IPV4_HEADER_BYTES + 4 * words,
  })),
];

const RULES = `table ip traffic {
  chain sent {
    type filter hook output priority 0;
    ${COUNTERS.map(({ match, headerBytes }) => `${match} counter comment "${headerBytes}"`).join('\n')}
  }
}`;

/** A network with nothing but a loopback of its own, where the kernel counts all that is sent. */
export class Namespace {
  readonly #holder: Child;

  static async create(): Promise<Namespace> {
    // It lasts while `cat` does. Inside a user namespace of its own, it needs no root.
    const script = 'ip link set lo up && echo "$0" | nft -f - && echo ready && exec cat';
    const holder = new Child(['unshare', '--map-root-user', '--net', 'sh', '-c', script, RULES]);
    await holder.until('a network namespace, which needs root or user namespaces', (lines) =>
      lines.find(({ text }) => text === 'ready'),
    );
    return new Namespace(holder);
  }

  private constructor(holder: Child) {
    this.#holder = holder;
  }

  /** `nsenter` becomes the command, so signals reach the command itself. */
  inside(command: Command): Command {
    const target = `--target=${this.#holder.pid}`;
    return ['nsenter', target, '--user', '--net', '--preserve-credentials', ...command];
  }

  /** All that was sent so far over UDP and TCP, without their headers or IP's. */
  async payloadBytes(): Promise<number> {
    const listing = await outputOf(this.inside(['nft', 'list', 'table', 'ip', 'traffic']));
    const counters = [...listing.matchAll(/packets (\d+) bytes (\d+) comment "(\d+)"/g)];
    if (counters.length !== COUNTERS.length) {
      throw new Error(`Expected ${COUNTERS.length} counters from nft, which printed:\n${listing}`);
    }
    return counters.reduce(
      (sum, [, packets, bytes, header]) => sum + Number(bytes) - Number(packets) * Number(header),
      0,
    );
  }

  close(): Promise<void> {
    return this.#holder.end();
  }
}
