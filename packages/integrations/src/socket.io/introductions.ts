import type { Db } from '@uncorded/member';

/** A peer that is silent for longer is met later, by its heartbeats. */
const ROUND_TRIP_TIMEOUT_MS = 1000;

/** Whether a message that is published now would reach every member. */
export function isLinkedToAll(db: Db): boolean {
  const { ready, peers } = db.stats();
  return ready && peers.every(({ isLinked }) => isLinked);
}

/**
 * Resolves once the servers of all members have answered `announce`. Members without a server say
 * nothing, so there is no list to wait for. But links keep their order, and a flush is a round trip
 * on each. It never rejects.
 */
export async function introduce(
  db: Db,
  { announce, onLinked }: { announce(): void; onLinked(): void },
): Promise<void> {
  const roundTrip = () =>
    db.flush({ peers: 'all', timeout: ROUND_TRIP_TIMEOUT_MS }).then(
      () => true,
      () => false,
    );
  await db.ready.catch(() => {});
  // A program may close its member as soon as that is ready.
  if (isLinkedToAll(db)) onLinked();
  let doAllAnswer = await roundTrip();
  onLinked();
  // Two members that subscribe at the same moment miss each other's first announcement.
  announce();
  // A message leaves as its turn ends, so a flush can overtake it. The second trip is then behind
  // the announcement, and the third behind the answers.
  for (let trip = 0; trip < 3 && doAllAnswer; trip++) doAllAnswer = await roundTrip();
}
