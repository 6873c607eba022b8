import { byId, element, row, setChildren, setText, state } from '../dom.js';
import { formatDuration, formatKey, formatName } from '../format.js';
import type { Member, Peer, Snapshot, Stats } from '../snapshot.js';

const statusTones = { alive: 'good', suspect: 'warn', dead: 'bad', left: 'quiet' } as const;
/** Peers are compared in turn, one a second. This is what a comparison may be late by. */
const COMPARISON_SLACK_MS = 3000;

const isPresent = ({ status }: Member) => status === 'alive' || status === 'suspect';
const small = (text: string) => element('small', '', text);

/** Names a member by its id. Members on one host share a name by default, and then get their address too. */
export function memberNames(snapshot: Snapshot): (id: string) => string {
  const { members } = snapshot;
  const listed = withoutEarlierRuns(snapshot);
  return (id) => {
    const member = members.find((it) => it.id === id);
    if (!member) return `a former member (${formatName(id.slice(0, 8))})`;
    const isShared = listed.some((it) => it !== member && it.name === member.name);
    const name = formatName(member.name || id);
    const label = isShared ? `${name} at ${formatName(member.address)}` : name;
    if (isPresent(member)) return label;
    return `${label} (${member.status})`;
  };
}

export function showMembers(snapshot: Snapshot): void {
  const listed = withoutEarlierRuns(snapshot).sort((a, b) =>
    `${a.name} ${a.address}`.localeCompare(`${b.name} ${b.address}`, 'en', { numeric: true }),
  );
  setChildren(
    byId('members'),
    listed.map((member) => rowOf(member, snapshot.stats)),
  );
  const counts = Object.keys(statusTones).flatMap((status) => {
    const { length } = listed.filter((member) => member.status === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  setText(byId('member-counts'), counts.join(', '));
}

/** Each start has a new id, and only one process can have an address. So an address gets one row. */
function withoutEarlierRuns({ members: all, stats }: Snapshot): Member[] {
  // A dead member that is no finding has been replaced.
  const members = all.filter(
    ({ id, status }) => status !== 'dead' || stats.deaths.some((it) => it.id === id),
  );
  const rank = ({ status }: Member) => ['left', 'dead', 'suspect', 'alive'].indexOf(status);
  const byRank = members.toSorted((a, b) => rank(a) - rank(b));
  const latest = new Map(byRank.map((member) => [member.address, member]));
  return members.filter((member) => latest.get(member.address) === member);
}

function rowOf(member: Member, stats: Stats): HTMLElement {
  const { id, address, status } = member;
  const peer = stats.peers.find((it) => it.id === id);
  const tags = Object.entries(member.tags).map(([name, value]) => `${name}=${value}`);
  const name: (Node | string)[] = [element('bdi', '', formatName(member.name || id))];
  if (stats.atomic?.voters.includes(id)) {
    name.push(' ', element('span', 'badge', stats.atomic.leader === id ? 'leader' : 'voter'));
  }
  name.push(small(formatKey([address || 'not listening', ...tags].join(' · '))));

  const statusCell = [state(statusTones[status], status)];
  if (isPresent(member) && peer?.isOnSideChannel) statusCell.push(small('over its link only'));
  if (id === stats.id) return row(name, statusCell, [element('span', 'muted', 'this member')]);
  if (!isPresent(member)) return row(name, statusCell, [element('span', 'muted', '–')]);
  return row(name, statusCell, agreementOf(peer, stats.peers.length * 1000 + COMPARISON_SLACK_MS));
}

function agreementOf(peer: Peer | undefined, maxAgeMs: number): HTMLElement[] {
  if (!peer?.isLinked) return [state('bad', 'no link')];
  if (peer.agreedAgoMs === undefined) return [state('quiet', 'syncing')];
  const ago = `${formatDuration(peer.agreedAgoMs)} ago`;
  if (!peer.agrees) return [state('quiet', 'syncing'), small(`in step ${ago}`)];
  if (peer.agreedAgoMs > maxAgeMs) return [state('quiet', 'unknown'), small(`agreed ${ago}`)];
  return [state('good', 'agrees'), small(ago)];
}
