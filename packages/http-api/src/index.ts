export type { HttpContext } from './context.js';
export { MemberHttpServer } from './server/http-server.js';
