import { io } from '/socket.io/socket.io.esm.min.js';

const $ = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const socket = io({ transports: ['websocket'], autoConnect: false, timeout: 3000 });
let user;

/** Text goes in as text, never as HTML, so nobody's name or message can become markup. */
function item(label, text, className = '') {
  const title = Object.assign(document.createElement('b'), { textContent: label });
  const element = Object.assign(document.createElement('li'), { className });
  element.append(title, ' ', text);
  return element;
}

/** Leaves equal text alone, so that a selection lasts. */
function say(id, text = '') {
  if ($(id).textContent !== text) $(id).textContent = text;
}

/** Tries until a process gives a sure answer. Every route is safe to repeat. */
async function call(method, path, body) {
  const init = {
    method,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  for (;;) {
    const answer = await fetch(path, { ...init, signal: AbortSignal.timeout(6000) })
      .then(async (response) => ({ status: response.status, ...(await response.json()) }))
      .catch(() => ({ status: 502, error: 'A process did not answer.' }));
    const isSure = answer.status < 502;
    say('trouble', isSure ? '' : `${answer.error} Trying again…`);
    if (isSure) return answer;
    await sleep(1000);
  }
}

/** A new page, so that nothing of this user's is shown to the next, or sent in their name. */
function leave(note = 'You are logged out.') {
  sessionStorage.note = note;
  location.replace('/');
}

async function checkLogin() {
  const me = await call('GET', '/me');
  if (user && me.user !== user) return leave();
  $('login').hidden = Boolean(me.user);
  $('home').hidden = !me.user;
  if (!me.user) return;
  socket.connect();
  if (user) return;
  user = me.user;
  say('user', user);
  $('board').hidden = user !== 'admin';
  followOrder();
}

/** A form takes one submission at a time, and keeps its text until that has succeeded. */
function onSubmit(id, submit) {
  const fields = $(id).querySelector('fieldset');
  $(id).addEventListener('submit', async (event) => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData($(id)));
    const focused = document.activeElement;
    fields.disabled = true;
    const { status, error } = await submit(values);
    fields.disabled = false;
    focused.focus();
    say(`${id}-note`, error);
    if (status === 401) leave('Your session had ended, so that was not sent.');
    if (!error) $(id).reset();
  });
}

onSubmit('login', async (credentials) => {
  const answer = await call('POST', '/login', credentials);
  if (answer.user) await checkLogin();
  return answer;
});

for (const route of ['logout', 'logout-everywhere']) {
  $(route).addEventListener('click', async () => {
    const { status, error } = await call('POST', `/${route}`);
    if (status === 200) leave();
    else if (status !== 401) say('session-note', error);
    else leave('This session had ended, so your others may go on. Log in to end them.');
  });
}

/** An order keeps its id through clicks, retries and reloads. Only "New order" makes another. */
function orderPath() {
  sessionStorage[`order:${user}`] ??= crypto.randomUUID();
  return `/orders/${sessionStorage[`order:${user}`]}`;
}

function describeOrder({ state, worker, receipt, isRefused }) {
  if (receipt) return `Paid. Your receipt is ${receipt}.`;
  if (isRefused) return 'The card was refused, and nothing was charged.';
  if (state === 'failed')
    return 'The provider has not confirmed it. Do not pay again: we will check.';
  if (state === 'active') return `Being charged. Crash the worker with kill -9 ${worker}`;
  return state === 'delayed'
    ? 'The provider gave no answer. Asking again…'
    : 'Waiting for a worker…';
}

let nextLook;
async function followOrder() {
  const path = orderPath();
  const order = await call('GET', path);
  if (path !== orderPath()) return;
  $('pay').hidden = Boolean(order.state);
  $('new-order').hidden = order.state !== 'completed';
  say('order', order.state && describeOrder(order));
  clearTimeout(nextLook);
  if (order.state && order.state !== 'completed') nextLook = setTimeout(followOrder, 500);
}

onSubmit('pay', async (payment) => {
  const answer = await call('PUT', orderPath(), payment);
  await followOrder();
  return answer;
});
$('new-order').addEventListener('click', () => {
  delete sessionStorage[`order:${user}`];
  followOrder();
});

onSubmit('say', ({ text }) => call('POST', '/messages', { id: crypto.randomUUID(), text }));

function showMessage({ id, user, text }) {
  if (!$(id)) $('messages').append(Object.assign(item(user, text), { id }));
  $('messages').scrollTop = $('messages').scrollHeight;
}

socket.on('welcome', (welcome) => {
  if (welcome.user !== user) return leave();
  say('connection', `Connected to process ${welcome.process}.`);
  $('messages').replaceChildren();
  welcome.history.forEach(showMessage);
});
socket.on('said', showMessage);
socket.on('online', (users) => say('online', `Online: ${users.join(', ')}`));

let overdue;
socket.on('tick', ({ by, processes }) => {
  const ran = `ran it, ${new Date().toLocaleTimeString('en-GB')}`;
  const row = ({ name, status }) =>
    name === by
      ? item(`Process ${name}`, ran, 'chosen')
      : item(`Process ${name}`, status === 'alive' ? 'stands by' : 'does not answer');
  const listed = processes.filter(({ status }) => status === 'alive' || status === 'suspect');
  $('processes').replaceChildren(...listed.sort((a, b) => a.name - b.name).map(row));
  say('tick-note');
  clearTimeout(overdue);
  overdue = setTimeout(
    say,
    3000,
    'tick-note',
    'The ticks have stopped: a process is frozen, or two are down.',
  );
});

// After a crash the socket connects again by itself. After a logout the server has turned it away.
socket.on('disconnect', (reason) => {
  say('connection', 'Connecting…');
  say('online');
  if (reason === 'io server disconnect') checkLogin();
});
socket.on('connect_error', () => socket.active || checkLogin());

say('login-note', sessionStorage.note);
delete sessionStorage.note;
checkLogin();
