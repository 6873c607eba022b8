export type { Limits } from '@uncorded/member';
export type { ServerOptions } from './config/server-options.js';
export type { Settings };
