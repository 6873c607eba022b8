import { library } from '../../tsup.base.js';

export default library({ entry: { index: 'src/index.ts', protocol: 'src/protocol/index.ts' } });
