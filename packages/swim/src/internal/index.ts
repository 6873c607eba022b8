export { randomId } from '../member-id.js';
