import { library } from '../../tsup.base.js';

const entry = { index: 'src/index.ts', testing: 'src/testing.ts' };

export default library({ entry: { ...entry, cli: 'src/cli.ts' }, dts: { entry } });
