export { BufferBudget } from './buffers/budget.js';
export type { HttpContext } from './context.js';
export { cannotListen, MemberHttpServer } from './server/http-server.js';
export { lazyHandler } from './server/lazy-handler.js';
