import { library } from '../../tsup.base.js';

export default library({
  entry: { index: 'src/index.ts', cli: 'src/cli.ts' },
  dts: { entry: 'src/index.ts' },
});
