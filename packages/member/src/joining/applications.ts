import { UncordedError } from '@uncorded/error';
import { isInRange } from '@uncorded/links/internal';
import { type Member, nativeCodec, type Packet } from '@uncorded/swim';
import type { DatagramTransport } from '@uncorded/transport';
import type { MemberContext } from '../context.js';
import { statesApplication } from '../identity/profile.js';

/** `undefined` if either of the two states no application. */
export function sharesApplication(
  { application }: MemberContext,
  { payload }: Pick<Member, 'payload'>,
): boolean | undefined {
  return application && payload ? statesApplication(payload, application) : undefined;
}

/** Gossip can reveal another application before a dial does, by way of a member that states none. */
export function otherApplicationAmong(context: MemberContext, members: readonly Member[]) {
  const other = members.find(
    (member) =>
      member.status === 'alive' &&
      isInRange(member.address, context.ports) &&
      sharesApplication(context, member) === false,
  );
  return other && otherApplicationAt(other.address, context);
}

export function otherApplicationAt(address: string, { application }: MemberContext): UncordedError {
  return new UncordedError(
    'OTHER_APPLICATION',
    `The member at ${address}, in this one's range of ports, is not of the application ${JSON.stringify(application)}. Give each application its own "port" range or "cluster" name. If they are meant to share their data, give each \`cluster: 'uncorded'\`.`,
  );
}

/**
 * The same transport, less the datagrams by which another application would add its members.
 * Its gossip goes on to an address that it has left, where this member may now listen.
 */
export function withoutOtherApplications(
  transport: DatagramTransport,
  context: MemberContext,
  isListed: (id: string) => boolean,
): DatagramTransport {
  if (context.application === undefined) return transport;
  const format = nativeCodec().open({ cluster: context.cluster, address: '' });
  function isHeard({ sender, news, sample }: Packet): boolean {
    const alive = [...news, ...sample].filter(({ status }) => status === 'alive');
    // It can add nobody. Such pings are how a split heals.
    if (alive.length === 0) return true;
    const own = alive.find(({ id, payload }) => id === sender && payload);
    return (own && sharesApplication(context, own) !== false) || isListed(sender);
  }
  return {
    bind: (receive) =>
      transport.bind((bytes, from) => {
        const packet = format.decode(bytes);
        // SWIM counts what it cannot read.
        if (typeof packet === 'string' || isHeard(packet)) receive(bytes, from);
        else context.admission.counters.datagramsDropped++;
      }),
  };
}
