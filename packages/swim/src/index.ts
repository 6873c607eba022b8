export type { Broadcast } from './broadcasts.js';
export type { SideChannel } from './carrier.js';
export type {
  BroadcastRecord,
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
export { tarantoolCodec } from './codec/tarantool.js';
export { SwimError, type SwimErrorCode } from './errors.js';
export type { Incarnation } from './incarnation.js';
export type { Member, MemberRecord, MemberStatus } from './member.js';
export type { SwimOptions } from './options.js';
export type { SwimStats } from './stats.js';
export { createSwim, type Swim } from './swim.js';
export { type Preset, resolveTuning, type SwimTuning, type TuningOptions } from './tuning.js';
