export { checkOptionNames, checkOptions, hasMethods } from '../check-options.js';
export { isError } from '../inspect.js';
