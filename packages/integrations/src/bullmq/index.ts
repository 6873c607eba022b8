export { type QueueBackendOptions, queueBackend } from './factory.js';
