import { library } from '../../tsup.base.js';

export default library({ platform: 'neutral', target: 'es2022' });
