import { isUint8Array } from 'node:util/types';
import { UncordedError } from '@uncorded/error';
import { boundedUnpack, pack } from '@uncorded/msgpack';
import * as z from 'zod';
import { CONTROL_CHANNEL, type Frame } from './frames.js';

/**
 * Two releases talk if each one's `version` reaches the other's `lowestVersion`. Unknown fields,
 * channels and control messages are ignored, so adding one need not raise `lowestVersion`.
 */
export const protocol = { version: 1, lowestVersion: 1 } as const;

/** How many addresses a member may say that its packets come from. */
export const MAX_SOURCES = 4;
const MAX_TEXT_LENGTH = 255;
const MAX_FEATURES = 255;
/** Far more than today's messages need, since a later release may add fields. */
const MAX_DEPTH = 32;
const text = z.string().min(1).max(MAX_TEXT_LENGTH);
const list = z.custom<Uint8Array>(isUint8Array);

const versionsSchema = z.object({
  type: z.literal('hello'),
  version: z.int().positive(),
  lowestVersion: z.int().positive(),
});

const helloSchema = versionsSchema.extend({
  cluster: text,
  id: text,
  /** The member that the dialler hopes to find, if it has one in mind. */
  to: text.optional(),
  /** The dialler has this address only from its disk. */
  isRecalled: z.boolean().optional(),
  /** The dialler's application, if it has only found this port in its range, and was not sent there. */
  application: text.optional(),
  /** In an answer: the IP address that the dialler's link came from. */
  seenFrom: text.optional(),
  /** What earlier answers have told the sender in `seenFrom`. */
  sources: z.array(text).max(MAX_SOURCES).optional(),
  /** What the sender can do beyond version 1. Left out if there is nothing. */
  features: z.array(text).max(MAX_FEATURES).optional(),
  /** Counts the hellos that the sender has sent. */
  serial: z.int().nonnegative(),
  members: list,
});

const refusalSchema = z.object({
  type: z.literal('refusal'),
  code: z.string().regex(/^[A-Z_]{1,64}$/),
  // It ends up in logs and on terminals.
  reason: z.string().transform((it) => it.slice(0, MAX_TEXT_LENGTH).replace(/\p{Cc}/gu, ' ')),
});

export type Hello = z.output<typeof helloSchema>;
export type Refusal = z.output<typeof refusalSchema>;
/** The hello of a release that this one cannot talk to. Its other fields may mean anything. */
export type ForeignHello = { type: 'foreign' };

/** Anyone who can dial may read these, so they tell nothing of this member or its cluster. */
export const refusalReasons = {
  NOT_ADMITTED:
    'The member does not admit this host. Give every member the same "secret", or add this host to the "allow" of the member that refused it.',
  WRONG_SECRET:
    'The caller has a secret, and the member that was dialled has none. Give every member the same "secret".',
  INCOMPATIBLE_VERSION: 'The two releases share no protocol version. Upgrade the older member.',
  OTHER_CLUSTER: 'The two members are in different clusters. Check their "cluster" options.',
  OTHER_APPLICATION:
    'The two members are of different applications. Give each its own "port" range or "cluster" name.',
  TOO_MANY_MEMBERS: 'The member list is full. Raise "limits.maxMembers" on every member.',
  SELF: 'The address leads back to the member that dialled it.',
  WRONG_MEMBER: 'The member that was dialled is no longer at this address.',
  LEFT: 'The member has left its cluster, and takes no links until it joins again.',
  LOADING: 'The member is loading its data, and takes links once it has.',
  CLOSING: 'The member is closing.',
} as const;

export type RefusalCode = keyof typeof refusalReasons;

export function encodeHello(fields: Omit<Hello, 'type' | keyof typeof protocol>): Uint8Array {
  // An undefined field would be written as nil, which no release takes for a missing one.
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return pack({ type: 'hello', ...protocol, ...Object.fromEntries(given) });
}

export function encodeRefusal(
  code: RefusalCode,
  reason: string = refusalReasons[code],
): Uint8Array {
  return pack({ type: 'refusal', code, reason });
}

/** What may follow the hellos on the control channel, each once. */
const noticeSchema = z.discriminatedUnion('type', [
  // The whole list, from a dialler that found another member than the one in its `to`.
  z.object({ type: z.literal('members'), members: list }),
  // The sender has sent its last writes, and is about to leave.
  z.object({ type: z.literal('leaving') }),
  // The sender has read everything up to the receiver's `leaving`.
  z.object({ type: z.literal('farewell') }),
]);

export type Notice = z.output<typeof noticeSchema>;

export function encodeNotice(notice: Notice): Uint8Array {
  return pack(notice);
}

/** One of a later release gives `undefined`. */
export function decodeNotice(body: Uint8Array): Notice | undefined {
  return noticeSchema.safeParse(decodeControl(body)).data;
}

/** Reads the first frame of a link. */
export function decodeOpening({ channel, body }: Frame): Hello | ForeignHello | Refusal {
  const message = channel === CONTROL_CHANNEL ? decodeControl(body) : undefined;
  const versions = versionsSchema.safeParse(message).data;
  if (versions && !isCompatible(versions)) return { type: 'foreign' };
  const opening = (versions ? helloSchema : refusalSchema).safeParse(message).data;
  if (!opening) throw notAHello();
  return opening;
}

/** Of a first frame only: TLS begins with the bytes 22 and 3, which read as a length and a channel. */
export function isTlsHandshake({ channel, body }: Frame): boolean {
  return body.length === 22 && channel === 3;
}

export function notAHello(): UncordedError {
  return new UncordedError('MALFORMED_FRAME', 'The link did not open with a valid hello.');
}

function decodeControl(body: Uint8Array): unknown {
  const message = boundedUnpack(body, MAX_DEPTH);
  if (message !== undefined) return message;
  throw new UncordedError('MALFORMED_FRAME', 'A control message is not plain MessagePack.');
}

function isCompatible(theirs: { version: number; lowestVersion: number }): boolean {
  return theirs.version >= protocol.lowestVersion && protocol.version >= theirs.lowestVersion;
}
