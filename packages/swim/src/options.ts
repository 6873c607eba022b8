import type { Clock, DatagramTransport, Random } from '@uncorded/transport';
import type { Codec } from './codec/codec.js';
import { SwimError } from './errors.js';
import { isAddress } from './member.js';

export interface SwimOptions extends Partial<SwimTuning> {
  transport: DatagramTransport;
  /** Datagrams of another cluster are dropped. The default is `'uncorded'`. */
  cluster?: string;
  /** The address that others use, or a function of the bound one, which is the default. */
  advertise?: string | ((boundAddress: string) => string);
  payload?: Uint8Array;
  codec?: Codec;
  clock?: Clock;
  random?: Random;
  /** Receives what a listener throws. By default that becomes a process warning. */
  onError?: (error: unknown) => void;
}

export interface SwimTuning {
  /** The length of a round, which probes one member. */
  probeIntervalMs: number;
  /** The wait for an ack before trying again, through relays too. At most half a round. */
  probeTimeoutMs: number;
  relayCount: number;
  /** A suspect has this many rounds to refute, times log10 of the members when above ten. */
  suspicionRounds: number;
  /** While there is news, it goes to `gossipFanout` members this often. */
  gossipIntervalMs: number;
  gossipFanout: number;
  /** Each piece of news is sent this many times log2 of the members. */
  retransmitFactor: number;
  /** How long a member that died or left stays in the list, at least. */
  forgetAfterMs: number;
  /** How long after that stale news of it is refused, and a dead member's address retried. */
  rememberForMs: number;
  /** Where the back-off for seeds and dead addresses ends. */
  maxRetryIntervalMs: number;
  joinTimeoutMs: number;
  leaveTimeoutMs: number;
  /** The size of the member list. Members beyond it are refused and counted. */
  maxMembers: number;
}

const DEFAULT_TUNING: SwimTuning = {
  // One ping and one ack a second are all that an idle member sends.
  probeIntervalMs: 1000,
  // Three tries fit in a round, so that packet loss alone hardly ever raises a suspicion.
  probeTimeoutMs: 300,
  relayCount: 3,
  // With the round that raised the suspicion, this outlasts a pause of four seconds.
  suspicionRounds: 4,
  // News takes about seven hops to reach 1,000 members.
  gossipIntervalMs: 100,
  gossipFanout: 3,
  // 20 sends at 1,000 members, where the chance that one is missed is about e^-20.
  retransmitFactor: 2,
  // Long enough for anti-entropy to tell those who missed the news.
  forgetAfterMs: 30_000,
  rememberForMs: 3_600_000,
  // A split heals within half a minute, however long it lasted.
  maxRetryIntervalMs: 20_000,
  joinTimeoutMs: 5000,
  leaveTimeoutMs: 1000,
  maxMembers: 10_000,
};

/** The longest delay that a timer takes. */
const MAX_TUNING_VALUE = 2 ** 31 - 1;

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const RULES: Record<Exclude<keyof SwimOptions, keyof SwimTuning>, Rule> = {
  transport: ['a datagram transport, such as udp()', hasMethods('bind')],
  cluster: ['a string that is not empty', (value) => typeof value === 'string' && value !== ''],
  advertise: [
    'an address, or a function that gives one',
    (value) => isAddress(value) || typeof value === 'function',
  ],
  payload: ['a Uint8Array', (value) => value instanceof Uint8Array],
  codec: ['a codec, such as nativeCodec()', hasMethods('open')],
  clock: ['a Clock', hasMethods('now', 'monotonic', 'after', 'soon')],
  random: ['a Random', hasMethods('fraction', 'bytes')],
  onError: ['a function', (value) => typeof value === 'function'],
};

/** Checks every option, and gives the tuning with its defaults filled in. */
export function checkOptions(options: SwimOptions): SwimTuning {
  if (options?.transport === undefined) throw wrongOption('transport', RULES.transport[0]);
  const tuning = { ...DEFAULT_TUNING };
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const rule = ruleFor(name);
    if (!rule[1](value)) throw wrongOption(name, rule[0]);
    if (name in tuning) tuning[name as keyof SwimTuning] = value;
  }
  if (options.probeTimeoutMs === undefined) {
    tuning.probeTimeoutMs *= tuning.probeIntervalMs / DEFAULT_TUNING.probeIntervalMs;
  } else if (tuning.probeTimeoutMs * 2 > tuning.probeIntervalMs) {
    throw wrongOption(
      'probeTimeoutMs',
      'at most half of probeIntervalMs, to leave time for relays',
    );
  }
  return tuning;
}

export function advertisedAddress({ advertise }: SwimOptions, boundAddress: string): string {
  const address =
    typeof advertise === 'function' ? advertise(boundAddress) : (advertise ?? boundAddress);
  if (!isAddress(address)) throw wrongOption('advertise', RULES.advertise[0]);
  if (/^(0\.0\.0\.0|\[::\]):\d+$/.test(address)) {
    throw wrongOption('advertise', `an address that other members can reach, unlike ${address}`);
  }
  return address;
}

function ruleFor(name: string): Rule {
  if (Object.hasOwn(RULES, name)) return RULES[name as keyof typeof RULES];
  if (Object.hasOwn(DEFAULT_TUNING, name)) {
    const least = name === 'relayCount' ? 0 : 1;
    return [
      `a whole number from ${least} to ${MAX_TUNING_VALUE}`,
      (value) =>
        Number.isInteger(value) && Number(value) >= least && Number(value) <= MAX_TUNING_VALUE,
    ];
  }
  const known = Object.keys({ ...RULES, ...DEFAULT_TUNING }).join(', ');
  throw new SwimError(
    'INVALID_OPTION',
    `There is no option ${JSON.stringify(name)}. Use: ${known}.`,
  );
}

function hasMethods(...names: string[]): Rule[1] {
  return (value) => names.every((name) => typeof Object(value)[name] === 'function');
}

function wrongOption(name: string, expected: string): SwimError {
  return new SwimError('INVALID_OPTION', `The option ${name} must be ${expected}.`);
}
