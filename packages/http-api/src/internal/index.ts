export { BufferBudget } from '../buffers/budget.js';
export { cannotListen } from '../server/http-server.js';
export { lazyHandler } from '../server/lazy-handler.js';
