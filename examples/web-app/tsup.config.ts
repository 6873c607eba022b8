import { library } from '../../tsup.base.js';

export default library({ entry: { demo: 'src/demo.ts', web: 'src/web.ts' } });
