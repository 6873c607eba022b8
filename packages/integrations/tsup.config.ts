import { readdirSync } from 'node:fs';
import { library } from '../../tsup.base.js';

const names = readdirSync('src').filter((name) => name !== 'common');

export default library({
  entry: Object.fromEntries(names.map((name) => [name, `src/${name}/index.ts`])),
});
