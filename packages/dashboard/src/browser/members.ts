import { byId, element, setChildren, setState, type Tone } from './dom.js';
import { counted, formatDuration, formatName } from './format.js';
import type { Member, Peer, Snapshot } from './snapshot.js';

type State = [tone: Tone, text: string];

const statusTones = { alive: 'good', suspect: 'warn', dead: 'bad', left: 'quiet' } as const;

const isPresent = ({ status }: Member) => status === 'alive' || status === 'suspect';
const state = (shown: State) => setState(element('span', ''), ...shown);

export function showMembers({ members, stats }: Snapshot): void {
  const peers = new Map(stats.peers.map((peer) => [peer.id, peer]));
  const rows = members
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .map((member) => rowOf(member, member.id === stats.id, peers.get(member.id)));
  setChildren(byId('members'), rows);
  const others = members.filter((member) => member.id !== stats.id && isPresent(member));
  setState(byId('agreement'), ...agreementOfAll(others.map(({ id }) => peers.get(id))));
}

function rowOf(member: Member, isSelf: boolean, peer: Peer | undefined): HTMLElement {
  const tags = Object.entries(member.tags).map(([name, value]) => `${name}=${value}`);
  const name = element(
    'th',
    '',
    element('bdi', '', formatName(member.name || member.id)),
    element('small', '', formatName([member.address, ...tags].join(' · '), 600)),
  );
  name.scope = 'row';

  const status = element('td', '', state([statusTones[member.status], member.status]));
  const data = element('td', '');
  if (isSelf) data.append(element('span', 'muted', 'this member'));
  else if (!isPresent(member)) data.append(element('span', 'muted', '–'));
  else {
    if (peer?.isOnSideChannel) status.append(element('small', '', 'UDP seems blocked'));
    data.append(state(agreementOf(peer)));
    if (peer?.isLinked && peer.agreedAgoMs !== undefined) {
      const verb = peer.agrees ? 'compared' : 'in step';
      data.append(element('small', '', `${verb} ${formatDuration(peer.agreedAgoMs)} ago`));
    }
  }
  return element('tr', '', name, status, data);
}

function agreementOf(peer: Peer | undefined): State {
  if (!peer?.isLinked) return ['bad', 'no link'];
  return peer.agrees ? ['good', 'agrees'] : ['warn', 'syncing'];
}

function agreementOfAll(peers: (Peer | undefined)[]): State {
  if (peers.length === 0) return ['quiet', 'This member is alone'];
  const unlinked = peers.filter((peer) => !peer?.isLinked).length;
  if (unlinked > 0) return ['bad', `No link to ${counted(unlinked, 'member')}`];
  const differing = peers.filter((peer) => !peer!.agrees).length;
  if (differing > 0) return ['warn', `Syncing with ${counted(differing, 'member')}`];
  return ['good', `${peers.length + 1} members agree`];
}
