export { isError } from '../inspect.js';
