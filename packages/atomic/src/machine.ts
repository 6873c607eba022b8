import { Machine } from '@uncorded/group/internal';
import { queueKind } from '@uncorded/queue/internal';
import { leaseKind } from './leases/kind.js';
import { limiterKind } from './limiters/kind.js';
import { mapKind } from './maps/kind.js';

export const machine = new Machine([mapKind, leaseKind, queueKind, limiterKind]);
