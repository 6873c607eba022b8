import { library } from '../../tsup.base.js';

const names = [
  'better-auth',
  'express-rate-limit',
  'express-session',
  'keyv',
  'oidc-provider',
  'socket.io',
];

export default library({
  entry: Object.fromEntries(names.map((name) => [name, `src/${name}/index.ts`])),
});
