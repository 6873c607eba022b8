import { operations } from '@uncorded/api/internal';
import { tierOf } from '../request/atomic-tier.js';
import { routesOf } from './calls.js';

/** Each kind of the atomic tier, with the calls that serve it. */
export const atomicRoutes = [
  ...routesOf(operations.atomicMap, ({ member, name }) => tierOf(member).mapCalls(name)),
  ...routesOf(operations.lease, ({ member }) => tierOf(member).leaseCalls),
];
