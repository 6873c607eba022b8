import { io } from '/socket.io/socket.io.esm.min.js';

const $ = (id) => document.getElementById(id);
// Long polling would need each browser to stay on one process.
const socket = io({ transports: ['websocket'], timeout: 3000 });
const OUTAGE = 'A process is frozen, or two are down.';
let user;

/** Text never goes in as HTML. Equal text is left alone, so that a selection lasts. */
function show(id, text = '') {
  if ($(id).textContent !== text) $(id).textContent = text;
}

/** Tries until a process gives a sure answer. Every route is safe to repeat. */
async function call(method, path, values) {
  const headers = { 'content-type': 'application/json' };
  const signal = AbortSignal.timeout(6000);
  const answer = await fetch(path, { method, headers, body: JSON.stringify(values), signal })
    .then(async (response) => ({ status: response.status, ...(await response.json()) }))
    .catch(() => ({ status: 503, error: 'A process did not answer.' }));
  show('trouble', answer.status === 503 ? `${answer.error} Trying again…` : '');
  if (answer.status !== 503) return answer;
  await new Promise((resolve) => setTimeout(resolve, 1000));
  return call(method, path, values);
}

/** A new page, so that nothing of one user's is shown to the next, or sent in their name. */
function startOver(note = 'You are logged out.') {
  sessionStorage.note = note;
  location.replace('/');
}

/** A form takes one submission at a time, and keeps its text until that has succeeded. */
function onSubmit(id, send, onSent) {
  $(id).addEventListener('submit', async (event) => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData($(id), event.submitter));
    const focused = document.activeElement;
    $(id).querySelector('fieldset').disabled = true;
    const { status, error } = await send(values);
    if (status === 401) startOver('Your session had ended. Log in, and do that again.');
    show(`${id}-note`, error);
    if (!error) $(id).reset();
    if (!error) await onSent?.();
    $(id).querySelector('fieldset').disabled = false;
    focused.focus();
  });
}

/** An order keeps its id through clicks, retries and reloads. Only "New order" makes another. */
const orderPath = () => (sessionStorage[`order:${user}`] ??= `/orders/${crypto.randomUUID()}`);

async function followOrder() {
  const { state, worker, receipt } = await call('GET', orderPath());
  const texts = {
    waiting: 'Waiting for a worker…',
    active: `Being charged. Crash the worker with kill -9 ${worker}`,
    delayed: 'The provider gave no answer. Asking again…',
    failed: 'The provider has not confirmed it. Do not pay again: we will check.',
    completed: receipt ? `Paid. Your receipt is ${receipt}.` : 'The card was refused.',
  };
  show('order', texts[state]);
  $('pay').hidden = Boolean(state);
  $('new-order').hidden = state !== 'completed';
  if (state && state !== 'completed') setTimeout(followOrder, 500);
}
$('new-order').addEventListener('click', () => {
  delete sessionStorage[`order:${user}`];
  followOrder();
});

const logIn = (credentials) => call('POST', '/login', credentials);
onSubmit('login', logIn, () => socket.connect());
onSubmit('logout', ({ path }) => call('POST', path), startOver);
onSubmit('pay', (payment) => call('PUT', orderPath(), payment), followOrder);
onSubmit('say', (message) => call('PUT', `/messages/${crypto.randomUUID()}`, message));
show('login-note', sessionStorage.note);
delete sessionStorage.note;

// The socket connects again after a crash or a logout, and each time learns who is logged in.
socket.on('user', (name, pid) => {
  if (user && name !== user) return startOver();
  user = name;
  if (user && $('home').hidden) followOrder();
  $('login').hidden = Boolean(user);
  $('home').hidden = !user;
  $('board').hidden = user !== 'admin';
  show('user', user);
  show('connection', `Connected to process ${pid}.`);
  show('trouble');
});
socket.on('disconnect', () => show('connection', 'Connecting…'));
socket.on('connect_error', () => show('trouble', `${OUTAGE} Trying again…`));
socket.on('online', (users) => show('online', `Online: ${users.join(', ')}`));
socket.on('said', (messages) => {
  for (const { id, user, text } of messages.filter(({ id }) => !$(id))) {
    const name = Object.assign(document.createElement('b'), { textContent: user });
    const item = Object.assign(document.createElement('li'), { id });
    $('messages').appendChild(item).append(name, ' ', text);
  }
  $('messages').scrollTop = $('messages').scrollHeight;
});

let overdue;
socket.on('tick', (pid) => {
  show('tick', `Process ${pid} ran it at ${new Date().toLocaleTimeString('en-GB')}.`);
  clearTimeout(overdue);
  overdue = setTimeout(() => show('tick', `The ticks have stopped. ${OUTAGE}`), 3000);
});
