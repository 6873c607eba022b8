import { oidcAdapter } from '@uncorded/integrations/oidc-provider';
import { createServer } from '@uncorded/node';
import { errors } from 'oidc-provider';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordsOn, startMembers } from './members.js';
import { clientAssertion, startSite } from './oidc-site.js';

/** Three providers behind one issuer. Each request goes to the next. */
async function startProviders(wrap = (adapter) => adapter) {
  const members = await startMembers({ voters: 3 });
  return { members, ...(await startSite(members.map((db) => wrap(oidcAdapter(db))))) };
}

function withResolvers() {
  let resolve;
  const promise = new Promise((it) => {
    resolve = it;
  });
  return { promise, resolve };
}

const onEach = (call) => Promise.all([call(), call(), call()]);
const outcomesOf = (answers) =>
  answers.map(({ status, error }) => `${status} ${error ?? 'ok'}`).sort();
const oneWinner = ['200 ok', '400 invalid_grant', '400 invalid_grant'];
const nobody = [undefined, undefined, undefined];

test('the code flow works end to end, and a second use of the code revokes its tokens', async () => {
  const { authorize, redeem, refresh, whoIs } = await startProviders();
  const code = await authorize();
  const tokens = await redeem(code);
  expect(tokens).toMatchObject({ status: 200, id_token: expect.any(String) });
  const { access_token } = await refresh(tokens.refresh_token);
  expect(await onEach(() => whoIs(access_token))).toEqual(['ann', 'ann', 'ann']);

  expect(await redeem(code)).toMatchObject({ error: 'invalid_grant' });
  expect(await onEach(() => whoIs(access_token))).toEqual(nobody);
  expect(await redeem('c'.repeat(20_000))).toMatchObject({ error: 'invalid_grant' });
});

test('a code or a refresh token that is redeemed on three members at once gives one token', async () => {
  const { authorize, redeem, refresh } = await startProviders();
  for (let round = 0; round < 5; round++) {
    const code = await authorize();
    expect(outcomesOf(await onEach(() => redeem(code)))).toEqual(oneWinner);
  }
  const { refresh_token } = await redeem(await authorize());
  expect(outcomesOf(await onEach(() => refresh(refresh_token)))).toEqual(oneWinner);
});

test('a revoked grant stays revoked, with the tokens that were being saved meanwhile', async () => {
  const { providers, authorize, redeem, refresh, whoIs, post } = await startProviders();
  const { access_token, refresh_token } = await redeem(await authorize());
  const token = await providers[0].AccessToken.find(access_token);
  const grant = await providers[1].Grant.find(token.grantId);

  expect(await post('/token/revocation', { token: refresh_token })).toEqual({ status: 200 });
  await grant.save();
  const late = await new providers[2].AccessToken({ ...token, jti: undefined }).save();

  expect(await Promise.all(providers.map(({ Grant }) => Grant.find(token.grantId)))).toEqual(
    nobody,
  );
  expect(await Promise.all(providers.map(({ AccessToken }) => AccessToken.find(late)))).toEqual(
    nobody,
  );
  expect(await onEach(() => whoIs(access_token))).toEqual(nobody);
  expect(await refresh(refresh_token)).toMatchObject({ error: 'invalid_grant' });
});

test('a client assertion that is sent to three members at once is accepted once', async () => {
  const { post } = await startProviders();
  const client = clientAssertion();
  const answers = await onEach(() => post('/token', { grant_type: 'client_credentials' }, client));
  expect(outcomesOf(answers)).toEqual(['200 ok', '401 invalid_client', '401 invalid_client']);
});

test('each model keeps the contract of an adapter', async () => {
  const members = await startMembers({ voters: 3 });
  const adaptersOf = (model) => members.map((db) => oidcAdapter(db, { clockTolerance: 0 })(model));

  const devices = adaptersOf('DeviceCode');
  await devices[0].upsert('d', { userCode: 'ABCD', grantId: 'g' }, 600);
  await devices[1].consume('d');
  expect(await devices[2].findByUserCode('ABCD')).toMatchObject({ consumed: expect.any(Number) });
  await devices[2].revokeByGrantId('g');
  await expect(devices[0].consume('d')).rejects.toThrow(errors.InvalidGrant);

  const pushed = adaptersOf('PushedAuthorizationRequest');
  await pushed[0].upsert('p', {}, 60);
  const results = await Promise.allSettled(pushed.map((adapter) => adapter.consume('p')));
  expect(results.flatMap(({ reason }) => reason ?? [])).toEqual(
    Array(2).fill(expect.any(errors.InvalidRequestUri)),
  );

  const sessions = adaptersOf('Session');
  await sessions[0].upsert('s', { uid: 'u' }, 60);
  expect(await sessions[1].findByUid('u')).toEqual({ uid: 'u' });
  await sessions[1].destroy('s');
  await sessions[2].upsert('s', { uid: 'u' }, 60);
  expect(await sessions[0].findByUid('u')).toBeUndefined();
  await sessions[0].upsert('brief', {}, 0.05);
  await expect.poll(() => sessions[1].find('brief')).toBeUndefined();

  const lasting = adaptersOf('InitialAccessToken');
  await lasting[0].upsert('t', { kind: 'lasting' });
  expect(await lasting[1].find('t')).toEqual({ kind: 'lasting' });

  const registered = adaptersOf('Client');
  await registered[0].destroy('shop');
  await registered[1].upsert('shop', { client_id: 'shop' });
  expect(await registered[2].find('shop')).toEqual({ client_id: 'shop' });
});

test('a payload is stored as JSON would store it, and any lifetime will do', async () => {
  const [a, b] = (await startMembers({ voters: 3 })).map((db) => oidcAdapter(db));
  const account = new (class Account {
    id = 7;
  })();
  // A request's `claims` parameter is parsed as JSON, where 1e999 is a number.
  const result = {
    account,
    claims: JSON.parse('{"value":1e999}'),
    amr: [undefined],
    at: new Date(0),
  };
  await a('Interaction').upsert('i', { result }, 60);
  expect(await b('Interaction').find('i')).toEqual(JSON.parse(JSON.stringify({ result })));

  // A client chooses when its assertion expires.
  for (const expiresIn of [1e300, 90.0001, -5]) {
    await a('ReplayDetection').upsert(`${expiresIn}`, {}, expiresIn);
    expect(await b('ReplayDetection').find(`${expiresIn}`)).toBeDefined();
  }
});

test('a device that polls just after its code ran out is told so', async () => {
  const { post, poll } = await startProviders();
  const { device_code, expires_in } = await post('/device/auth', { scope: 'openid' });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(Date.now() + (expires_in + 2) * 1000);
  expect(await poll(device_code)).toMatchObject({ error: 'expired_token' });
  vi.setSystemTime(Date.now() + 15_000);
  expect(await poll(device_code)).toMatchObject({ error: 'invalid_grant' });
});

test.each(['destroy', 'upsert'])(
  'a logout just before the %s that gives its session a new id still holds',
  async (method) => {
    let interruption;
    let hasLeftOldId = false;
    const wrap = (adapterOf) => (model) => {
      const adapter = adapterOf(model);
      if (model !== 'Session') return adapter;
      for (const name of ['destroy', 'upsert']) {
        const original = adapter[name].bind(adapter);
        adapter[name] = async (...args) => {
          const step = interruption;
          hasLeftOldId ||= Boolean(step) && name === 'destroy';
          if (step && hasLeftOldId && name === method) {
            interruption = undefined;
            await step();
          }
          return original(...args);
        };
      }
      return adapter;
    };
    const { browser, providers } = await startProviders(wrap);
    const tab = browser();
    await tab.authorize();
    // The logout's request has read the session by then, and goes on once the id has been left.
    const { promise: mayGoOn, resolve: goOn } = withResolvers();
    const { promise: hasRead, resolve: read } = withResolvers();
    const confirm = await tab.beginLogout();
    for (const provider of providers) {
      const { find } = provider.Session;
      vi.spyOn(provider.Session, 'find').mockImplementation(async function (...args) {
        const found = await find.apply(this, args);
        if (provider.constructor.ctx?.oidc?.route !== 'end_session_confirm') return found;
        read();
        return mayGoOn.then(() => found);
      });
    }
    const loggingOut = confirm();
    await hasRead;
    interruption = () => {
      goOn();
      return loggingOut;
    };
    await tab.authorize();
    expect(await loggingOut).toBe(303);
    expect(await tab.authorize({ prompt: 'none' })).toBe('login_required');
  },
);

test('a destroy of what was never stored leaves nothing', async () => {
  const [db] = await startMembers({ voters: 3 });
  for (const model of ['Session', 'Grant', 'Interaction'])
    await oidcAdapter(db)(model).destroy('x');
  expect(recordsOn(db)).toBe(0);
  expect(() => oidcAdapter(db, { clockTolerance: '15' })).toThrow('clockTolerance');
});

test('a member that cannot confirm answers 500, and no rejection goes unhandled', async () => {
  const { members, authorize, redeem, post } = await startProviders();
  const code = await authorize();
  for (const db of members) vi.spyOn(db, 'flush').mockRejectedValue(new Error('Cut off.'));
  expect(await redeem(code)).toMatchObject({ status: 500 });
  expect(await post('/device/auth', { scope: 'openid' })).toMatchObject({ status: 500 });
});

test('without voters it is refused when it is made', () => {
  const db = createServer({ listen: false, log: false });
  onTestFinished(() => db.close());
  expect(() => oidcAdapter(db)).toThrow(
    expect.objectContaining({
      code: 'NO_VOTERS',
      message: expect.stringMatching(/redeemed.*voters: 3/),
    }),
  );
});
