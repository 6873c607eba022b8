import { explain, isRefusal } from './api.js';
import { Explorer } from './data/explorer.js';
import { byId, setText } from './dom.js';
import { formatName } from './format.js';
import { readHealth, showHealth, showSilence, showUnknown } from './health.js';
import { FRESH_MS, LiveRead } from './live-read.js';
import { AtomicCard } from './overview/atomic-card.js';
import { showCaches } from './overview/caches-card.js';
import { showJobs } from './overview/jobs-card.js';
import { showLimiters } from './overview/limiters-card.js';
import { memberNames, showMembers } from './overview/members.js';
import { showPresence } from './overview/presence-card.js';
import { RateChart } from './overview/rate-chart.js';
import { TopicsCard } from './overview/topics-card.js';
import { askForToken } from './sign-in.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { getToken, setToken } from './token.js';

const CHECK_MS = 500;

const writes = new RateChart('Writes', 'a second, made here');
const replication = new RateChart('Replication', 'a second, from peers');
const topics = new TopicsCard();
const explorer = new Explorer();
const atomic = new AtomicCard((maps) => explorer.showAtomicMaps(maps));
const snapshots = new LiveRead(show, (error) => {
  snapshotFault = `Not live. ${explain(error)}`;
});

let snapshotFault = '';
let isAnswering = false;
/** What the findings are about. The cards are read again when that changes, so that both agree. */
let subjects = '';
let answeredAtMs: number | undefined;

/** Everything else is read only while the health check is answered. */
async function check(): Promise<void> {
  const [outcome] = await Promise.allSettled([readHealth()]);
  const wasAnswering = isAnswering;
  isAnswering = outcome.status === 'fulfilled';
  if (outcome.status === 'fulfilled') {
    answeredAtMs = Date.now();
    showHealth(outcome.value);
    const before = subjects;
    subjects = outcome.value.findings.map(({ code, members }) => [code, members]).join();
    if (subjects !== before) snapshots.reload();
    if (!snapshots.isStarted) snapshots.start(takeSnapshot);
    else for (const part of [snapshots, atomic, explorer]) part.refresh(!wasAnswering);
  } else if (isRefusal(outcome.reason, 'UNAUTHORIZED')) await signIn();
  else showSilence(outcome.reason, answeredAtMs);
  showAges();
}

async function signIn(): Promise<void> {
  snapshots.stop();
  byId<HTMLDialogElement>('confirmation').close();
  byId('dashboard').hidden = true;
  showUnknown('This member needs its token.');
  showAges();
  await askForToken();
  showUnknown('Asking the member…');
  await check();
}

function show(snapshot: Snapshot): void {
  const { id, now, store, version } = snapshot.stats;
  const nameOf = memberNames(snapshot);
  document.title = `${nameOf(id)} · Uncorded`;
  setText(byId('identity'), `${nameOf(id)} · version ${formatName(version)}`);
  snapshotFault = '';
  byId('dashboard').hidden = false;
  showMembers(snapshot);
  writes.add(id, now, store.writes + store.removals + (snapshot.stats.atomic?.writes ?? 0));
  replication.add(id, now, store.recordsMerged);
  atomic.show(snapshot, nameOf);
  topics.show(snapshot.stats);
  showPresence(snapshot.stats.presence);
  showCaches(snapshot.stats);
  showJobs(snapshot.stats.atomic?.jobs);
  showLimiters(snapshot.stats.limiters);
  explorer.show(snapshot);
  showAges();
}

/** Runs on a timer of its own, so that it never waits for the member. */
function showAges(): void {
  if (isAnswering && Date.now() - answeredAtMs! > FRESH_MS) {
    // The tab was hidden, or the computer slept.
    isAnswering = false;
    showUnknown('Asking the member…');
  }
  const freshness = isAnswering ? snapshotFault || snapshots.age || 'Live' : 'Not live';
  setText(byId('freshness'), byId('dashboard').hidden ? snapshotFault : freshness);
  byId('dashboard').classList.toggle('stale', freshness !== 'Live');
  byId('forget').hidden = getToken() === undefined;
  atomic.showAge();
  explorer.showAges();
}

/** A forgotten tab costs the member nothing. */
async function untilVisible(): Promise<void> {
  if (!document.hidden) return;
  await new Promise((resolve) => {
    document.addEventListener('visibilitychange', resolve, { once: true });
  });
}

byId('charts').append(writes.card, replication.card);
byId('forget').addEventListener('click', () => {
  setToken(undefined);
  location.reload();
});
new ResizeObserver(() => {
  document.documentElement.style.setProperty('--health-height', `${byId('health').offsetHeight}px`);
}).observe(byId('health'));
document.addEventListener('visibilitychange', showAges);
setInterval(showAges, CHECK_MS);
showUnknown('Asking the member…');
for (;;) {
  await untilVisible();
  await check();
  await new Promise((resolve) => setTimeout(resolve, CHECK_MS));
}
