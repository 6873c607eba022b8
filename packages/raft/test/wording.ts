// In a transcript, 5.2 is the entry at index 5, of term 2, and t2 is the term of a message.

const at = ({ index, term }) => `${index}.${term}`;

export function seatsText({ voters, outgoing, learners }) {
  const before = outgoing.length > 0 ? `${outgoing.join('')}→` : '';
  return before + voters.join('') + (learners.length > 0 ? `+${learners.join('')}` : '');
}

export function entriesText(entries) {
  const contents = ({ command, seats }) => command ?? (seats ? `seats ${seatsText(seats)}` : []);
  return `[${entries.map((entry) => [at(entry), contents(entry)].flat().join(' ')).join(', ')}]`;
}

const ballot = ({ isPreVote }) => (isPreVote ? 'pre-vote' : 'vote');
const roundOf = ({ round }) => (round > 0 ? `, round ${round}` : '');

const BODIES = {
  vote: (it) => `${ballot(it)}? last ${at(it.last)}${it.isTransfer ? ', by transfer' : ''}`,
  voted: (it) => `${ballot(it)} ${it.isGranted ? 'granted' : 'refused'}`,
  append: (it) =>
    `${it.entries.length > 0 ? `append ${entriesText(it.entries)}` : 'heartbeat'} after ${at(it.previous)}, commit ${it.commit}${roundOf(it)}${it.isDecisive ? ', decisive' : ''}`,
  appended: (it) =>
    (it.refused === undefined ? `has ${it.index}` : `lacks ${it.refused}, try ${it.index}`) +
    roundOf(it) +
    (it.isCommitted ? ', committed' : ''),
  snapshot: (it) =>
    `snapshot #${it.transfer} of ${at(it.snapshot)}, part ${it.sequence}: ${it.chunk ?? 'the end'}`,
  received: (it) => `has ${it.count} of snapshot #${it.transfer}`,
  timeoutNow: () => 'campaign now',
};

export const messageText = (it) => `${it.from} → ${it.to} t${it.term} ${BODIES[it.type](it)}`;
