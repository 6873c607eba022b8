import { compareIncarnations, type Incarnation } from './incarnation.js';

/** Leaves room for a probe and the member's own fields in a datagram of 1,400 bytes. */
export const MAX_PAYLOAD_BYTES = 1200;
export const MAX_ADDRESS_BYTES = 255;
/** The first accuser and two confirmations bring a suspicion down to its shortest. */
export const MAX_ACCUSERS = 3;

/** In rising rank: at one incarnation, the later status wins. */
export const STATUSES = ['alive', 'suspect', 'dead', 'left'] as const;
export type MemberStatus = (typeof STATUSES)[number];

export interface Member {
  /** A UUID in lower case. */
  id: string;
  address: string;
  status: MemberStatus;
  /** `undefined` means unknown. An empty one means empty. */
  payload: Uint8Array | undefined;
}

/** What one member tells another about a member. */
export interface MemberRecord extends Member, Incarnation {
  /** On a suspicion: the ids of up to three members whose own probes of it failed. */
  accusers?: readonly string[] | undefined;
}

export function isLive({ status }: { status: MemberStatus }): boolean {
  return status === 'alive' || status === 'suspect';
}

export function outranks(a: MemberRecord, b: MemberRecord): boolean {
  const order = compareIncarnations(a, b);
  return order === 0 ? STATUSES.indexOf(a.status) > STATUSES.indexOf(b.status) : order > 0;
}

/** Two runs of a member with a fixed id can reach one incarnation, if its clock went back. */
export function contradicts(a: MemberRecord, b: MemberRecord): boolean {
  if (a.status !== 'alive' || compareIncarnations(a, b) !== 0) return false;
  if (a.address !== b.address) return true;
  return !!a.payload && !!b.payload && Buffer.compare(a.payload, b.payload) !== 0;
}

/** A record with no payload, which is all that a change of status needs. */
export function verdictOn(member: MemberRecord, status = member.status): MemberRecord {
  const { id, address, generation, version } = member;
  return { id, address, status, generation, version, payload: undefined };
}

/** A copy that the application may keep and change. */
export function snapshotOf({ id, address, status, payload }: Member): Member {
  return { id, address, status, payload: payload && new Uint8Array(payload) };
}

/** Addresses are opaque, but they end up in logs, so they must be printable. */
export function isAddress(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    value !== '' &&
    Buffer.byteLength(value) <= MAX_ADDRESS_BYTES &&
    !/[\p{Cc}\p{Cs}\ufffd]/u.test(value)
  );
}
