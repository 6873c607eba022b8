export { contentSecurityPolicy, page } from './page.js';
