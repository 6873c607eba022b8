import { hasToken, Refusal, setToken } from './api.js';
import { CollectionsPane } from './collections-pane.js';
import { byId, setState, setText, type Tone } from './dom.js';
import { formatBytes, formatName } from './format.js';
import { KeysPane } from './keys-pane.js';
import { showMembers } from './members.js';
import { RateChart } from './rate-chart.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { ValuePane } from './value-pane.js';

const POLL_MS = 1000;

const tokenInput = byId<HTMLInputElement>('token');
const writes = new RateChart('Writes', 'a second, made here');
const replication = new RateChart('Replication', 'a second, from peers');
const value: ValuePane = new ValuePane(() => keys.focus());
const keys = new KeysPane((collection, key) => value.open(collection, key));
const collections = new CollectionsPane((collection) => {
  keys.open(collection);
  value.clear();
});

/** Runs until the member asks for a token. */
async function poll(): Promise<void> {
  for (;;) {
    await untilVisible();
    const [outcome] = await Promise.allSettled([takeSnapshot()]);
    if (outcome.status === 'fulfilled') show(outcome.value);
    else if (outcome.reason instanceof Refusal && outcome.reason.status === 401) break;
    else showTrouble(outcome.reason);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  askForToken();
}

/** A forgotten tab costs the member nothing. */
async function untilVisible(): Promise<void> {
  if (!document.hidden) return;
  await new Promise((resolve) => {
    document.addEventListener('visibilitychange', resolve, { once: true });
  });
}

function show(snapshot: Snapshot): void {
  const { id, now, ready, store, version } = snapshot.stats;
  const name = formatName(snapshot.members.find((member) => member.id === id)?.name || id);
  document.title = `${name} · Uncorded`;
  setText(byId('identity'), `${name} · version ${version}`);
  setText(byId('store-size'), formatBytes(store.bytes));
  showConnection(ready ? 'good' : 'warn', ready ? 'Live' : 'Catching up');
  byId('forget').hidden = !hasToken();
  byId('dashboard').hidden = false;
  showMembers(snapshot);
  writes.add(id, now, store.writes + store.removals);
  replication.add(id, now, store.recordsMerged);
  collections.show(snapshot.collections);
  keys.refresh();
  value.refresh(now);
}

function showTrouble(error: unknown): void {
  // Without a code, the answer is a proxy's.
  if (error instanceof Refusal && error.code) showConnection('bad', 'Refused', error.message);
  else {
    const trouble = 'This member is out of reach. What you see may be out of date. Trying again…';
    showConnection('bad', 'Out of reach', trouble);
  }
}

function showConnection(tone: Tone, text: string, trouble = ''): void {
  setState(byId('connection'), tone, text);
  setText(byId('trouble'), trouble);
  byId('trouble').hidden = trouble === '';
  byId('sign-in').hidden = true;
  byId('dashboard').classList.toggle('stale', trouble !== '');
}

function askForToken(): void {
  setText(byId('token-fault'), hasToken() ? 'The member refused that token.' : '');
  setToken(undefined);
  showConnection('quiet', 'Locked');
  byId('dashboard').hidden = true;
  byId('forget').hidden = true;
  byId('sign-in').hidden = false;
  tokenInput.focus();
}

byId('charts').append(writes.card, replication.card);
byId('sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  // One is being tried already.
  if (hasToken()) return;
  setToken(tokenInput.value.trim());
  tokenInput.value = '';
  void poll();
});
byId('forget').addEventListener('click', () => {
  setToken(undefined);
  location.reload();
});
void poll();
