import { io } from '/socket.io/socket.io.esm.min.js';

const $ = (id) => document.getElementById(id);
const socket = io({ transports: ['websocket'], autoConnect: false });

/** Text goes in as text, never as HTML, so nobody's name or message can become markup. */
function item(label, text, className = '') {
  const title = Object.assign(document.createElement('b'), { textContent: label });
  const element = Object.assign(document.createElement('li'), { className });
  element.append(title, ' ', text);
  return element;
}

/** Tries again if a process died under the request, which is safe for every route here. */
async function call(path, body, retries = 3) {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const response = await fetch(path, body && { ...post, body: JSON.stringify(body) }).catch(
    Response.error,
  );
  const { status, headers } = response;
  if (status === 502 && retries > 0) return call(path, body, retries - 1);
  const answer = await response.json().catch(() => ({ error: 'No process answers.' }));
  return { status, by: headers.get('served-by'), ...answer };
}

function show({ user }) {
  $('login').hidden = Boolean(user);
  $('home').hidden = !user;
  $('user').textContent = user ?? '';
  if (user) socket.connect();
  else socket.disconnect();
}

async function checkLogin() {
  const me = await call('/me');
  const isKnown = me.status === 200 || me.status === 401;
  $('trouble').value = isKnown ? '' : me.error;
  if (isKnown) show(me);
  else setTimeout(checkLogin, 1000);
}

$('login').addEventListener('submit', async (event) => {
  event.preventDefault();
  const answer = await call('/login', Object.fromEntries(new FormData($('login'))));
  $('login-note').value = answer.error ?? '';
  if (answer.user) $('login').reset();
  show(answer);
});

for (const route of ['logout', 'logout-everywhere']) {
  $(route).addEventListener('click', async () => {
    const { status, error } = await call(`/${route}`, {});
    const isOut = status === 200 || status === 401;
    $('session-note').value = isOut ? '' : error;
    if (isOut) show({});
  });
}

$('pay').addEventListener('click', async () => {
  const order = { orderId: crypto.randomUUID() };
  $('attempts').replaceChildren();
  const answers = await Promise.all([1, 2, 3].map(() => call('/payments', order)));
  for (const { status, by, receipt, error } of answers) {
    const outcomes = {
      201: `Charged. Receipt ${receipt}.`,
      200: `Paid already. Receipt ${receipt}.`,
    };
    const label = by ? `Process ${by}` : 'Balancer';
    $('attempts').append(item(label, outcomes[status] ?? error, status === 201 ? 'chosen' : ''));
  }
});

$('say').addEventListener('submit', (event) => {
  event.preventDefault();
  socket.emit('say', new FormData($('say')).get('text'));
  $('say').reset();
  $('chat-note').value = '';
});

function showMessage({ user, text }) {
  $('messages').append(item(user, text));
  $('messages').scrollTop = $('messages').scrollHeight;
}

socket.on('welcome', ({ process, history }) => {
  $('connection').textContent = `Connected to process ${process}.`;
  $('messages').replaceChildren();
  history.forEach(showMessage);
});
socket.on('said', showMessage);
socket.on('refused', (reason) => {
  $('chat-note').value = reason;
});
socket.on('report', ({ by, processes }) => {
  const ran = `ran the job at ${new Date().toLocaleTimeString()}`;
  const row = (pid) => item(`Process ${pid}`, ...(pid === by ? [ran, 'chosen'] : ['stands by']));
  $('processes').replaceChildren(...processes.sort((a, b) => a - b).map(row));
  // Only on a change, which would undo a selection.
  if ($('kill').textContent !== `kill -9 ${by}`) $('kill').textContent = `kill -9 ${by}`;
});

// After a crash the socket connects again by itself. After a logout the server has turned it away.
socket.on('disconnect', (reason) => {
  $('connection').textContent = 'Connecting…';
  if (reason === 'io server disconnect') checkLogin();
});
socket.on('connect_error', () => socket.active || checkLogin());

checkLogin();
