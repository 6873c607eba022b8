import { library } from '../../tsup.base.js';

export default library({
  entry: { index: 'src/index.ts', testing: 'src/testing.ts', cli: 'src/cli.ts' },
});
