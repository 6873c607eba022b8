import type { MemberStatus, Member as SwimMember } from '@uncorded/swim';
import { decodeProfile } from './profile.js';
import type { Tags } from './tags.js';

export interface MemberInfo {
  /** Random, and new at every start. */
  id: string;
  name: string;
  /** Where it takes links: what `join` is given. */
  address: string;
  status: MemberStatus;
  tags: Tags;
}

/** Until a valid profile has come, the name is empty and the address is that of its datagrams. */
export function describeMember({ id, address, status, payload }: SwimMember): MemberInfo {
  return { id, name: '', address, status, tags: {}, ...decodeProfile(payload) };
}
