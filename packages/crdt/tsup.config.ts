import { library } from '../../tsup.base.js';

// `@uncorded/error` goes inside, by the path in tsconfig.json, so that the package has no
// dependency, and a browser loads it as it is.
export default library({ platform: 'neutral', target: 'es2022' });
