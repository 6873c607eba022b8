import { library } from '../../tsup.base.js';

export default library({
  entry: {
    main: 'src/main.ts',
    'limits-process': 'src/limits/limits-process.ts',
    'member-process': 'src/membership/member-process.ts',
    'simulation-worker': 'src/scale/simulation-worker.ts',
  },
  dts: false,
});
