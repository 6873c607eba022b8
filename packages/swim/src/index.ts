export type {
  Codec,
  CodecContext,
  Envelope,
  Packet,
  PacketFormat,
  Probe,
  Refusal,
  Route,
} from './codec/codec.js';
export { nativeCodec } from './codec/native.js';
export { SwimError, type SwimErrorCode } from './errors.js';
export type { Incarnation } from './incarnation.js';
export { MAX_PAYLOAD_BYTES, type Member, type MemberRecord, type MemberStatus } from './member.js';
export type { SwimOptions, SwimTuning } from './options.js';
export type { SwimStats } from './stats.js';
export { createSwim, type Swim } from './swim.js';
