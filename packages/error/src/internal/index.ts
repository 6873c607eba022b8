export { checkOptionNames, checkOptions } from '../check-options.js';
export { isError } from '../inspect.js';
