import { type LimiterOptions, operations } from '@uncorded/api/internal';
import { onceReady } from '../routing/once-ready.js';
import { routesOf } from './calls.js';

export const limiterRoutes = routesOf(operations.limiter, ({ member, name, query }) =>
  member.limiters.calls(name, query as Partial<LimiterOptions>),
).map(onceReady);
