import { createHash, createHmac, randomUUID } from 'node:crypto';
import { oidcAdapter } from '@uncorded/integrations/oidc-provider';
import { createServer } from '@uncorded/node';
import Provider, { errors } from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { serve, startMembers } from './members.js';

const issuer = 'http://127.0.0.1';
const redirect_uri = `${issuer}/back`;
const secret = 's'.repeat(32);
const code_verifier = 'v'.repeat(43);
const clients = [
  {
    client_id: 'site',
    client_secret: secret,
    redirect_uris: [redirect_uri],
    grant_types: ['authorization_code', 'refresh_token'],
    token_endpoint_auth_method: 'client_secret_post',
  },
  {
    client_id: 'robot',
    client_secret: secret,
    response_types: [],
    grant_types: ['client_credentials'],
    token_endpoint_auth_method: 'client_secret_jwt',
  },
];

/** Three providers behind one issuer. Each request goes to the next. */
async function startProviders() {
  const members = await startMembers({ voters: 3 });
  const on = { enabled: true };
  const providers = members.map(
    (db) =>
      new Provider(issuer, {
        adapter: oidcAdapter(db),
        clients,
        cookies: { keys: [secret] },
        features: { revocation: on, clientCredentials: on },
        rotateRefreshToken: true,
        findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
      }),
  );
  const urls = await Promise.all(providers.map((provider) => serve(provider.callback())));
  let turn = 0;
  const request = (path, init?) => fetch(urls[turn++ % 3] + path, { redirect: 'manual', ...init });

  async function post(path, form, client = { client_id: 'site', client_secret: secret }) {
    const body = new URLSearchParams({ ...client, ...form });
    const response = await request(path, { method: 'POST', body });
    return { status: response.status, ...JSON.parse((await response.text()) || '{}') };
  }

  /** Goes as a browser through the provider's own pages for login and consent, to a code. */
  async function authorize() {
    const cookies = new Map();
    const answers = [{ prompt: 'login', login: 'ann' }, { prompt: 'consent' }];
    const query = new URLSearchParams({
      client_id: 'site',
      response_type: 'code',
      scope: 'openid offline_access',
      prompt: 'consent',
      redirect_uri,
      code_challenge: createHash('sha256').update(code_verifier).digest('base64url'),
      code_challenge_method: 'S256',
    });
    let url = new URL(`/auth?${query}`, issuer);
    while (url.pathname !== '/back') {
      const form = url.pathname.startsWith('/interaction') && {
        method: 'POST',
        body: new URLSearchParams(answers.shift()),
      };
      const headers = { cookie: [...cookies.values()].join('; ') };
      const response = await request(url.pathname + url.search, { headers, ...form });
      expect(response.status).toBe(303);
      for (const line of response.headers.getSetCookie())
        cookies.set(line.split('=')[0], line.split(';')[0]);
      url = new URL(response.headers.get('location'), issuer);
    }
    return url.searchParams.get('code');
  }

  return {
    members,
    providers,
    post,
    authorize,
    redeem: (code) =>
      post('/token', { grant_type: 'authorization_code', code, redirect_uri, code_verifier }),
    refresh: (refresh_token) => post('/token', { grant_type: 'refresh_token', refresh_token }),
    whoIs: async (token) =>
      (await (await request('/me', { headers: { authorization: `Bearer ${token}` } })).json()).sub,
  };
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
  const claims = {
    iss: 'robot',
    sub: 'robot',
    aud: issuer,
    jti: randomUUID(),
    exp: Math.floor(Date.now() / 1000) + 120,
  };
  const signed = [{ alg: 'HS256' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  const client = {
    client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
    client_assertion: `${signed}.${createHmac('sha256', secret).update(signed).digest('base64url')}`,
  };
  const answers = await onEach(() => post('/token', { grant_type: 'client_credentials' }, client));
  expect(outcomesOf(answers)).toEqual(['200 ok', '401 invalid_client', '401 invalid_client']);
});

test('each model keeps the contract of an adapter', async () => {
  const members = await startMembers({ voters: 3 });
  const adaptersOf = (model) => members.map((db) => oidcAdapter(db)(model));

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
