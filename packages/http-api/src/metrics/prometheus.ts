import { findingKinds, type Health } from '@uncorded/health';
import type { PeerStats, ServerStats } from '@uncorded/member';
import type { CacheStats, StoreLimits } from '@uncorded/store';
import { Counter, Gauge, Registry } from 'prom-client';

/** A number, a number for each value of the label, or nothing where it does not apply. */
type Reading = number | Record<string, number | undefined> | undefined;

/** A name that ends in `_total` is a counter. A label's values are fixed, so no series is ever added. */
type Definition = [
  name: string,
  help: string,
  read: (stats: ServerStats, limits: StoreLimits, health: Health) => Reading,
  label?: string,
];

const ofCaches =
  (count: keyof CacheStats) =>
  ({ store }: ServerStats) =>
    Object.values(store.caches).reduce((sum, it) => sum + it[count], 0);

const peersThat = (test: (peer: PeerStats) => boolean) => (stats: ServerStats) =>
  stats.peers.filter(test).length;

const atomicStates = ['off', 'waiting', 'available', 'lost'];

const healthStatuses = ['ok', 'warning', 'failing'];

/** How often each of `values` is among `found`. */
const tally = (values: string[], found: string[]) =>
  Object.fromEntries(values.map((value) => [value, found.filter((it) => it === value).length]));

const definitions: Definition[] = [
  ['build_info', 'Always 1.', ({ version }) => ({ [version]: 1 }), 'version'],
  ['ready', '1 once it has caught up, until it closes.', ({ ready }) => Number(ready)],
  [
    'health',
    '1 for the status of its health.',
    (_stats, _limits, { status }) => tally(healthStatuses, [status]),
    'status',
  ],
  [
    'health_findings',
    'Findings of its health.',
    (_stats, _limits, { findings }) =>
      tally(
        Object.keys(findingKinds),
        findings.map((it) => it.code),
      ),
    'code',
  ],
  ['members', 'Members that it knows, itself included.', ({ members }) => members, 'status'],

  ['peers_unlinked', 'Live peers with no link.', peersThat((it) => !it.isLinked)],
  [
    'peers_on_side_channel',
    'Peers that answer probes only over their link.',
    peersThat((it) => it.isOnSideChannel),
  ],
  [
    'peers_never_agreed',
    'Linked peers with no equal comparison or finished repair on their link.',
    peersThat((it) => it.isLinked && it.agreedAgoMs === undefined),
  ],
  [
    'agreement_age_seconds',
    'The longest time since a peer was found equal, or repaired this member.',
    ({ peers }) => Math.max(0, ...peers.map((it) => it.agreedAgoMs ?? 0)) / 1000,
  ],
  [
    'clock_skew_seconds',
    "The largest certain difference from a peer's wall clock.",
    ({ store }) => store.clockSkewMs / 1000,
  ],

  [
    'links',
    'Links that are open, or await a hello.',
    ({ links: { open, pending } }) => ({ open, pending }),
    'state',
  ],
  ['links_opened_total', 'Links opened.', ({ links }) => links.opened],
  ['dials_failed_total', 'Dials that gave no link.', ({ links }) => links.dialsFailed],
  [
    'links_rejected_total',
    'Links turned away or dropped.',
    ({ links, trust }) => ({
      refused: links.refused + (trust.linksRefused ?? 0),
      silent: links.silent + (trust.linksSilent ?? 0),
      malformed: links.malformed,
    }),
    'reason',
  ],
  [
    'link_bytes_total',
    'Bytes over links.',
    ({ links }) => ({ sent: links.bytesSent, received: links.bytesReceived }),
    'direction',
  ],
  [
    'datagram_bytes_total',
    'Bytes in datagrams.',
    ({ swim }) => ({ sent: swim?.bytesSent, received: swim?.bytesReceived }),
    'direction',
  ],
  [
    'datagrams_rejected_total',
    'Datagrams that admission or the secret kept out.',
    ({ trust }) => ({
      stranger: trust.datagramsDropped,
      junk: trust.datagramsJunk,
      untimely: trust.datagramsUntimely,
      repeated: trust.datagramsRepeated,
    }),
    'reason',
  ],
  ['probes_total', 'Probes of peers.', ({ swim }) => swim?.probes],
  ['probes_failed_total', 'Probes that nobody answered.', ({ swim }) => swim?.probesFailed],
  ['refutations_total', 'Accusations of itself that it refuted.', ({ swim }) => swim?.refutations],

  ['collections', 'Collections that are open or hold data.', ({ store }) => store.collections],
  ['records', 'Records, siblings and markers included.', ({ store }) => store.records],
  ['store_bytes', 'About the memory that the records take.', ({ store }) => store.bytes],
  ['store_limit_bytes', 'The maxBytes limit.', (_, limits) => limits.maxBytes],
  [
    'store_heap_bytes',
    "What this process's data takes on the heap.",
    ({ store }) => store.heapBytes,
  ],
  ['store_heap_limit_bytes', 'The maxHeapBytes limit.', (_, limits) => limits.maxHeapBytes],
  ['replicas', 'Replicas in its state, past ones included.', ({ store }) => store.replicas],
  ['watchers', 'Open watches.', ({ store }) => store.watchers],
  ['waiting_calls', 'Open waits, takes and flushes.', ({ store }) => store.waitingCalls],
  ['writes_total', 'Writes made on this member.', ({ store }) => store.writes],
  ['removals_total', 'Removals made on this member.', ({ store }) => store.removals],
  ['records_merged_total', 'Records taken in from peers.', ({ store }) => store.recordsMerged],

  ['cache_hits_total', 'Reads of caches that found a value.', ofCaches('hits')],
  ['cache_misses_total', 'Reads of caches that found none.', ofCaches('misses')],
  ['cache_evictions_total', 'Entries that this member evicted.', ofCaches('evictions')],
  ['cache_bytes', 'About the memory that caches take.', ofCaches('bytes')],
  ['cache_entries', 'Entries in caches.', ofCaches('size')],

  ['subscriptions', 'Open subscriptions to topics.', ({ topics }) => topics.subscriptions],
  [
    'messages_published_total',
    'Messages published on this member.',
    ({ topics }) => topics.published,
  ],
  ['messages_received_total', 'Messages from peers.', ({ topics }) => topics.received],
  [
    'messages_dropped_total',
    'Messages that a slow peer or listener had no room for.',
    ({ topics }) => topics.dropped,
  ],
  ['message_gaps_total', 'Times that a subscriber was told of a gap.', ({ topics }) => topics.gaps],

  ['presence_keys', 'Keys that any member tracks.', ({ presence }) => presence.keys],
  ['presence_entries', 'Entries of presence, of all members.', ({ presence }) => presence.entries],
  ['presence_tracked', 'Entries that this member tracks.', ({ presence }) => presence.tracked],
  [
    'presence_unsent',
    'Changes of presence that wait for peers.',
    ({ presence }) => presence.unsent,
  ],

  [
    'atomic_state',
    "1 for the atomic tier's state, as this member sees it.",
    ({ atomic }) =>
      Object.fromEntries(atomicStates.map((it) => [it, Number(it === (atomic?.state ?? 'off'))])),
    'state',
  ],
  [
    'atomic_voters',
    'The voters option, the seats of the group, and the voters within reach.',
    ({ atomic }) => ({
      wanted: atomic?.size,
      seated: atomic?.seats,
      reachable: atomic?.voters.length,
    }),
    'count',
  ],
  ['atomic_leader', '1 on the leader.', ({ atomic }) => Number(atomic?.role === 'leader')],
  [
    'atomic_one_crash_from_lost',
    '1 if the loss of one more voter would lose the majority.',
    ({ atomic }) => Number(atomic?.isOneCrashFromLost ?? false),
  ],
  [
    'atomic_peers_at_odds',
    'Linked members with another voters option, or in another group.',
    ({ atomic }) => ({ voters: atomic?.disagreeing.length, group: atomic?.inOtherGroups.length }),
    'reason',
  ],
  ['atomic_term', 'Its term, which each election raises.', ({ atomic }) => atomic?.term],
  ['atomic_applied_index', 'The last entry that it applied.', ({ atomic }) => atomic?.appliedIndex],
  ['atomic_keys', 'Keys in all atomic maps.', ({ atomic }) => atomic?.keys],
  ['atomic_bytes', 'What the atomic tier holds.', ({ atomic }) => atomic?.bytes],
  ['atomic_limit_bytes', 'The maxAtomicBytes limit.', ({ atomic }) => atomic?.maxBytes],
  ['atomic_disk_bytes', "Its log's size on disk.", ({ atomic }) => atomic?.diskBytes],
  [
    'atomic_disk_failing',
    '1 while its log cannot be stored.',
    ({ atomic }) => Number(atomic?.isDiskFailing ?? false),
  ],
  [
    'atomic_waiting_calls',
    'Its calls that await a majority, or a key.',
    ({ atomic }) => atomic?.waitingCalls,
  ],
  ['atomic_watchers', 'Open watches of atomic maps.', ({ atomic }) => atomic?.watchers],
  ['leases_held', 'Leases that this member holds and renews.', ({ atomic }) => atomic?.leasesHeld],

  ['job_queues', 'Queues of jobs.', ({ atomic }) => atomic?.jobs.queueCount],
  ['job_bytes', 'What the jobs take of their budget.', ({ atomic }) => atomic?.jobs.bytes],
  ['job_limit_bytes', 'The maxJobBytes limit.', ({ atomic }) => atomic?.jobs.maxBytes],

  [
    'limiter_requests_total',
    'Calls of consume on this member.',
    ({ limiters: { allowed, refused } }) => ({ allowed, refused }),
    'outcome',
  ],
  ['limiter_keys', 'Keys in all limiters.', ({ limiters }) => limiters.keys],
  ['limiter_bytes', 'What the limiters take of their budget.', ({ limiters }) => limiters.bytes],
  ['limiter_limit_bytes', 'The budget of the limiters.', ({ limiters }) => limiters.maxBytes],

  ['queued_bytes', 'Bytes that wait to be sent to peers.', ({ store }) => store.queuedBytes],
  [
    'queues_dropped_total',
    "Times that a peer's queue overflowed.",
    ({ store }) => store.queuesDropped,
  ],
  [
    'repairs_total',
    'Repairs of differing states.',
    ({ store }) => ({ sent: store.repairsSent, received: store.repairsReceived }),
    'direction',
  ],
  [
    'repairs_stalled_total',
    'Repairs that stopped making progress.',
    ({ store }) => store.repairsStalled,
  ],

  [
    'storage_failing',
    '1 while its writes cannot be stored.',
    ({ store }) => Number(store.storage?.isFailing ?? false),
  ],
  ['storage_batches_total', 'Batches stored.', ({ store }) => store.storage?.batches],
  ['storage_failures_total', 'Batches that failed.', ({ store }) => store.storage?.failures],
  ['storage_written_bytes_total', 'Bytes stored.', ({ store }) => store.storage?.bytesWritten],
];

export const { PROMETHEUS_CONTENT_TYPE: contentType } = Registry;

/** The registry lasts for one scrape, so members share nothing with each other or the application. */
export function renderMetrics(
  stats: ServerStats,
  limits: StoreLimits,
  health: Health,
): Promise<string> {
  const registry = new Registry();
  for (const [name, help, read, label] of definitions) {
    const labelNames = label ? [label] : [];
    const options = { name: `uncorded_${name}`, help, labelNames, registers: [registry] };
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
    const record = (labels: Record<string, string>, value = 0) =>
      metric instanceof Counter ? metric.inc(labels, value) : metric.set(labels, value);
    const reading = read(stats, limits, health);
    if (typeof reading !== 'object') record({}, reading);
    else for (const [key, value] of Object.entries(reading)) record({ [label!]: key }, value);
  }
  addJobCounts(registry, stats);
  return registry.metrics();
}

/** The only series that data adds to. The stats list a bounded number of queues. */
function addJobCounts(registry: Registry, { atomic }: ServerStats): void {
  const gauge = new Gauge({
    name: 'uncorded_jobs',
    help: 'Jobs in each of the oldest hundred queues.',
    labelNames: ['queue', 'state'],
    registers: [registry],
  });
  for (const { name: queue, counts } of atomic?.jobs.queues ?? [])
    for (const [state, count] of Object.entries(counts)) gauge.set({ queue, state }, count);
}
