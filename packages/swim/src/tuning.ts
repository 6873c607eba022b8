import { checkOptionNames } from '@uncorded/error/internal';
import { SwimError } from './errors.js';

export interface SwimTuning {
  /** The length of a round, which probes one member. */
  probeIntervalMs: number;
  /** The wait for an ack before trying again, through relays too. At most half a round. */
  probeTimeoutMs: number;
  relayCount: number;
  /** `false` is plain SWIM: fixed rounds and suspicions, and a member never doubts itself. */
  lifeguard: boolean;
  /** A suspect has at least this many rounds to refute, times log10 of the members above ten. */
  suspicionRounds: number;
  /** A suspicion that nobody confirms lasts this many times longer. */
  unconfirmedFactor: number;
  /** While there is news, it goes to `gossipFanout` members this often. */
  gossipIntervalMs: number;
  gossipFanout: number;
  /** Each piece of news is sent this many times log2 of the members. */
  retransmitFactor: number;
  /** How long a member that died or left stays in the list, at least. May be `Infinity`. */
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

export type Preset = 'loopback' | 'lan' | 'wan';

export interface TuningOptions extends Partial<SwimTuning> {
  /** The defaults for what is not given. The default is `'lan'`. */
  preset?: Preset;
}

/** Three tries fit in a round, so that packet loss alone hardly ever raises a suspicion. */
const TIMEOUT_SHARE_OF_ROUND = 0.3;

type Defaults = Omit<SwimTuning, 'probeTimeoutMs'>;

const LAN: Defaults = {
  // One ping and one ack a second are all that an idle member sends.
  probeIntervalMs: 1000,
  // At 10% loss, one probe in 100,000 then fails.
  relayCount: 3,
  // It costs nothing while all is well.
  lifeguard: true,
  // With the round that raised the suspicion, this outlasts a pause of three seconds by one.
  suspicionRounds: 3,
  // A lone accuser is more likely to be the one at fault: it waits 12 s.
  unconfirmedFactor: 4,
  // With three at a time, news takes about seven hops to reach 1,000 members: under a second.
  gossipIntervalMs: 100,
  gossipFanout: 3,
  // 20 sends at 1,000 members, where the chance that one is missed is about e^-20.
  retransmitFactor: 2,
  // Long enough for anti-entropy to tell those who missed the news.
  forgetAfterMs: 30_000,
  // Longer than stale news is likely to wait in a paused process.
  rememberForMs: 3_600_000,
  // A split heals within half a minute, however long it lasted.
  maxRetryIntervalMs: 20_000,
  // Enough for a seed that starts a moment later.
  joinTimeoutMs: 5000,
  // Four tries, without holding up a shutdown.
  leaveTimeoutMs: 1000,
  // A few megabytes of list, or some twenty with full payloads.
  maxMembers: 10_000,
};

const PRESETS: Record<Preset, Defaults> = {
  loopback: {
    ...LAN,
    // Nothing is lost or delayed, so only a busy process makes an ack late.
    probeIntervalMs: 200,
    // Processes on one machine compete for its cores: a pause of a second is outlasted.
    suspicionRounds: 6,
    // Packets are free here.
    gossipIntervalMs: 20,
    // Tests and development restart members often, and want to see the outcome soon.
    forgetAfterMs: 10_000,
    maxRetryIntervalMs: 2000,
  },
  lan: LAN,
  wan: {
    ...LAN,
    // A try waits 900 ms: a relayed probe crosses an ocean four times.
    probeIntervalMs: 3000,
    // Routes take a while to recover: an outage of 15 s is outlasted.
    suspicionRounds: 5,
    // Fewer, fuller packets, and more copies of each piece of news to make up for loss.
    gossipIntervalMs: 300,
    gossipFanout: 4,
    retransmitFactor: 3,
    // As many rounds and tries as on a LAN.
    forgetAfterMs: 90_000,
    maxRetryIntervalMs: 60_000,
    joinTimeoutMs: 15_000,
    leaveTimeoutMs: 3000,
  },
};

/** The longest delay that a timer takes. */
const MAX_VALUE = 2 ** 31 - 1;

export type Rule = [expected: string, accepts: (value: unknown) => boolean];

const POSITIVE = wholeNumberFrom(1);

export const TUNING_RULES: Record<keyof TuningOptions, Rule> = {
  preset: [
    "'loopback', 'lan' or 'wan'",
    (value) => typeof value === 'string' && Object.hasOwn(PRESETS, value),
  ],
  probeIntervalMs: wholeNumberFrom(2),
  probeTimeoutMs: POSITIVE,
  relayCount: wholeNumberFrom(0),
  lifeguard: ['true or false', (value) => typeof value === 'boolean'],
  suspicionRounds: POSITIVE,
  unconfirmedFactor: POSITIVE,
  gossipIntervalMs: POSITIVE,
  gossipFanout: POSITIVE,
  retransmitFactor: POSITIVE,
  forgetAfterMs: [
    `${POSITIVE[0]}, or Infinity`,
    (value) => value === Number.POSITIVE_INFINITY || POSITIVE[1](value),
  ],
  rememberForMs: POSITIVE,
  maxRetryIntervalMs: POSITIVE,
  joinTimeoutMs: POSITIVE,
  leaveTimeoutMs: POSITIVE,
  maxMembers: POSITIVE,
};

/** Checks the options, and fills in the rest from their preset. Throws `INVALID_OPTION`. */
export function resolveTuning(options: TuningOptions = {}): SwimTuning {
  const { preset = 'lan', ...given } = checkedBy(TUNING_RULES, options);
  const tuning = { ...PRESETS[preset], ...given };
  const { probeTimeoutMs = Math.round(tuning.probeIntervalMs * TIMEOUT_SHARE_OF_ROUND) } = given;
  if (probeTimeoutMs * 2 > tuning.probeIntervalMs) {
    throw wrongOption(
      'probeTimeoutMs',
      'at most half of probeIntervalMs, to leave time for relays',
    );
  }
  return { ...tuning, probeTimeoutMs };
}

/** Gives a copy without the options that are `undefined`. */
export function checkedBy<Options extends object>(
  rules: Record<string, Rule>,
  options: Options,
): Options {
  checkOptionNames(options, Object.keys(rules), SwimError);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const [expected, accepts] = rules[name]!;
    if (!accepts(value)) throw wrongOption(name, expected);
  }
  return Object.fromEntries(given) as Options;
}

export function wrongOption(name: string, expected: string): SwimError {
  return new SwimError('INVALID_OPTION', `The option ${name} must be ${expected}.`);
}

function wholeNumberFrom(least: number): Rule {
  return [
    `a whole number from ${least} to ${MAX_VALUE}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= MAX_VALUE,
  ];
}
