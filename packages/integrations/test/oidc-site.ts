import { createHash, createHmac, randomUUID } from 'node:crypto';
import Provider from 'oidc-provider';
import { serve } from './members.js';

const issuer = 'http://127.0.0.1';
const redirect_uri = `${issuer}/back`;
const secret = 's'.repeat(32);
const code_verifier = 'v'.repeat(43);
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const on = { enabled: true };

const configuration = {
  clients: [
    {
      client_id: 'site',
      client_secret: secret,
      redirect_uris: [redirect_uri],
      grant_types: ['authorization_code', 'refresh_token', DEVICE_GRANT],
      token_endpoint_auth_method: 'client_secret_post',
    },
    {
      client_id: 'robot',
      client_secret: secret,
      response_types: [],
      grant_types: ['client_credentials'],
      token_endpoint_auth_method: 'client_secret_jwt',
    },
  ],
  cookies: { keys: [secret] },
  features: { revocation: on, introspection: on, clientCredentials: on, deviceFlow: on },
  rotateRefreshToken: true,
  findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
};

export const authorization = {
  client_id: 'site',
  response_type: 'code',
  scope: 'openid offline_access',
  prompt: 'consent',
  redirect_uri,
  code_challenge: createHash('sha256').update(code_verifier).digest('base64url'),
  code_challenge_method: 'S256',
};

/** The robot's credentials, good for one request within two minutes. */
export function clientAssertion() {
  const exp = Math.floor(Date.now() / 1000) + 120;
  const signed = [
    { alg: 'HS256' },
    { iss: 'robot', sub: 'robot', aud: issuer, jti: randomUUID(), exp },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return {
    client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
    client_assertion: `${signed}.${createHmac('sha256', secret).update(signed).digest('base64url')}`,
  };
}

/** A provider for each adapter, behind one issuer. Each request goes to the next. */
export async function startSite(adapters) {
  const providers = adapters.map((adapter) => new Provider(issuer, { adapter, ...configuration }));
  const urls = await Promise.all(providers.map((provider) => serve(provider.callback())));
  let turn = 0;
  const request = (path, init?) =>
    fetch(urls[turn++ % urls.length] + path, { redirect: 'manual', ...init });

  async function post(path, form, client = { client_id: 'site', client_secret: secret }) {
    const body = new URLSearchParams({ ...client, ...form });
    const response = await request(path, { method: 'POST', body });
    return { status: response.status, ...JSON.parse((await response.text()) || '{}') };
  }

  return {
    providers,
    post,
    browser: () => browserOf(request),
    authorize: () => browserOf(request).authorize(),
    redeem: (code) =>
      post('/token', { grant_type: 'authorization_code', code, redirect_uri, code_verifier }),
    refresh: (refresh_token) => post('/token', { grant_type: 'refresh_token', refresh_token }),
    poll: (device_code) => post('/token', { grant_type: DEVICE_GRANT, device_code }),
    whoIs: async (token) =>
      (await (await request('/me', { headers: { authorization: `Bearer ${token}` } })).json()).sub,
  };
}

function browserOf(request) {
  const cookies = new Map();

  async function visit(path, form?) {
    const headers = { cookie: [...cookies.values()].join('; ') };
    const post = form && { method: 'POST', body: new URLSearchParams(form) };
    const response = await request(path, { headers, ...post });
    for (const line of response.headers.getSetCookie())
      cookies.set(line.split('=')[0], line.split(';')[0]);
    const { status } = response;
    return { status, location: response.headers.get('location'), text: await response.text() };
  }

  return {
    /** Goes through the provider's own pages for login and consent. Gives the code, or the error. */
    async authorize(parameters = {}) {
      const query = new URLSearchParams({ ...authorization, ...parameters });
      let url = new URL(`/auth?${query}`, issuer);
      while (url.pathname !== '/back') {
        const path = url.pathname + url.search;
        let page = await visit(path);
        const prompt = /name="prompt" value="(\w+)"/.exec(page.text)?.[1];
        if (prompt) page = await visit(path, { prompt, login: 'ann' });
        if (!page.location) return `status ${page.status}`;
        url = new URL(page.location, issuer);
      }
      return url.searchParams.get('code') ?? url.searchParams.get('error');
    },

    /** Opens the page for logging out. Gives the function that confirms it, and gives the status. */
    async beginLogout() {
      const xsrf = /name="xsrf" value="(\w+)"/.exec((await visit('/session/end')).text)?.[1];
      return async () => (await visit('/session/end/confirm', { xsrf, logout: 'yes' })).status;
    },
  };
}
