import { isUint8Array } from 'node:util/types';
import { hasMethods } from '@uncorded/error/internal';
import type { Clock, DatagramTransport, Random } from '@uncorded/transport';
import type { Codec } from './codec/codec.js';
import { isAddress } from './member.js';
import { isId } from './member-id.js';
import { checkedBy, type Rule, TUNING_RULES, type TuningOptions, wrongOption } from './tuning.js';

export interface SwimOptions extends TuningOptions {
  transport: DatagramTransport;
  /** A UUID that outlasts restarts. No two running members may share it. The default is random. */
  id?: string;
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

const RULES: Record<Exclude<keyof SwimOptions, keyof TuningOptions>, Rule> = {
  transport: ['a datagram transport, such as udp()', hasMethods('bind')],
  id: ['a UUID that is not all zeros, such as crypto.randomUUID() gives', isId],
  cluster: ['a string that is not empty', (value) => typeof value === 'string' && value !== ''],
  advertise: [
    'an address, or a function that gives one',
    (value) => isAddress(value) || typeof value === 'function',
  ],
  payload: ['a Uint8Array', isUint8Array],
  codec: ['a codec, such as nativeCodec()', hasMethods('open')],
  clock: ['a Clock', hasMethods('now', 'monotonic', 'after', 'soon')],
  random: ['a Random', hasMethods('fraction', 'bytes')],
  onError: ['a function', (value) => typeof value === 'function'],
};

/** Checks every option, and gives those that are about tuning. */
export function checkOptions(options: SwimOptions): TuningOptions {
  if (options?.transport === undefined) throw wrongOption('transport', RULES.transport[0]);
  const given = Object.entries(checkedBy({ ...RULES, ...TUNING_RULES }, options));
  return Object.fromEntries(given.filter(([name]) => name in TUNING_RULES));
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
