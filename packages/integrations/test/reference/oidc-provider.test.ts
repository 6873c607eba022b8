import { oidcAdapter } from '@uncorded/integrations/oidc-provider';
import fc from 'fast-check';
import { authorization, clientAssertion, startSite } from '../oidc-site.js';
import { compareWithReference, waits } from './compare.js';

/** Codes and tokens are random, so only whether there is one is compared. */
const RANDOM =
  /^(access_token|refresh_token|id_token|device_code|user_code|request_uri|verification_uri.*|jti|sid)$/;
const masked = (answer) =>
  Object.fromEntries(Object.entries(answer).map(([name, it]) => [name, RANDOM.test(name) || it]));

async function start(adapters) {
  const { providers, post, browser, redeem, refresh, poll, whoIs } = await startSite(adapters);
  const tabs = [browser(), browser()];
  const given = { code: [], access_token: [], refresh_token: [], device_code: [], request_uri: [] };
  const assertions = [clientAssertion()];
  const pick = (kind, age) => given[kind].at(-1 - age) ?? given[kind][0] ?? 'unknown';

  function keep(answer) {
    for (const kind of Object.keys(given)) if (answer[kind]) given[kind].push(answer[kind]);
    return masked(answer);
  }

  async function authorize(tab, parameters) {
    const outcome = await tabs[tab].authorize(parameters);
    if (outcome.length < 40) return outcome;
    given.code.push(outcome);
    return 'code';
  }

  const calls = {
    login: async ({ tab }) => [await authorize(tab, {}), keep(await redeem(pick('code', 0)))],
    authorize: ({ tab }) => authorize(tab, { scope: 'openid', prompt: '' }),
    silently: ({ tab }) => authorize(tab, { scope: 'openid', prompt: 'none' }),
    push: async () => keep(await post('/request', authorization)),
    usePushed: ({ tab, age }) => authorize(tab, { request_uri: pick('request_uri', age) }),
    logout: async ({ tab }) => (await tabs[tab].beginLogout())(),
    redeem: async ({ age }) => keep(await redeem(pick('code', age))),
    refresh: async ({ age }) => keep(await refresh(pick('refresh_token', age))),
    whoIs: ({ age }) => whoIs(pick('access_token', age)),
    introspect: async ({ kind, age }) =>
      masked(await post('/token/introspection', { token: pick(kind, age) })),
    revoke: ({ kind, age }) => post('/token/revocation', { token: pick(kind, age) }),
    device: async () => keep(await post('/device/auth', { scope: 'openid' })),
    poll: async ({ age }) => keep(await poll(pick('device_code', age))),
    async approve({ age }) {
      const { DeviceCode, Grant } = providers[0];
      const known = await DeviceCode.find(pick('device_code', age));
      const code = known && (await providers.at(-1).DeviceCode.findByUserCode(known.userCode));
      if (!code) return false;
      const grant = new Grant({ accountId: 'ann', clientId: 'site' });
      grant.addOIDCScope('openid');
      await Object.assign(code, {
        accountId: 'ann',
        scope: 'openid',
        grantId: await grant.save(),
      }).save();
      return true;
    },
    async assert({ age }) {
      if (age === 0) assertions.push(clientAssertion());
      return keep(await post('/token', { grant_type: 'client_credentials' }, assertions.at(-1)));
    },
  };
  for (const call of ['login', 'device', 'push']) await calls[call]({ tab: 0 });
  return (step) => calls[step.call](step);
}

const call = fc.record({
  call: fc.constantFrom(
    ...['login', 'authorize', 'silently', 'push', 'usePushed', 'logout', 'redeem', 'refresh'],
    ...['whoIs', 'introspect', 'revoke', 'device', 'poll', 'poll', 'approve', 'assert'],
  ),
  tab: fc.nat(1),
  kind: fc.constantFrom('access_token', 'refresh_token'),
  /** Which code or token it uses: the last, or the one before. */
  age: fc.nat(1),
});

compareWithReference('oidc-provider', {
  // Just past the lifetimes of a code, a device's code and an access token.
  step: fc.oneof({ weight: 7, arbitrary: call }, waits(5000, 61_000, 601_000, 3_601_000)),
  needsVoters: true,
  stopsDate: true,
  sequences: 6,
  reference: () => start([undefined]),
  ours: ({ dbs, size, name }) => start(dbs.slice(0, size).map((db) => oidcAdapter(db, { name }))),
});
