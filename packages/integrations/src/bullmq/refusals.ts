import type { Refusal } from '@uncorded/queue/internal';
import { UnrecoverableError } from 'bullmq';

export interface Subject {
  /** The name that BullMQ's messages give the call. */
  readonly call: string;
  readonly id?: string;
  readonly state?: string;
  readonly parentKey?: string;
}

/** Applications match BullMQ's codes and messages, so each refusal has the ones that its other backends give. */
const refusals: Record<Refusal, [code: number | undefined, (subject: Subject) => string]> = {
  'no job': [-1, ({ id, call }) => `Missing key for job ${id}. ${call}`],
  'no lock': [-2, ({ id, call }) => `Missing lock for job ${id}. ${call}`],
  'wrong state': [-3, ({ id, state, call }) => `Job ${id} is not in the ${state} state. ${call}`],
  'children pending': [-4, ({ id, call }) => `Job ${id} has pending dependencies. ${call}`],
  'no parent': [-5, ({ parentKey, call }) => `Missing key for parent job ${parentKey}. ${call}`],
  'wrong lock': [
    -6,
    ({ id, state, call }) => `Lock mismatch for job ${id}. Cmd ${call} from ${state}`,
  ],
  'other parent': [
    -7,
    ({ parentKey, call }) => `The parent job ${parentKey} cannot be replaced. ${call}`,
  ],
  scheduled: [
    -8,
    ({ id, call }) =>
      `Job ${id} belongs to a job scheduler and cannot be removed directly. ${call}`,
  ],
  'children failed': [
    -9,
    ({ id, call }) => `Cannot complete job ${id} because it has at least one failed child. ${call}`,
  ],
  'slot taken': [
    -10,
    ({ call }) => `Cannot create job scheduler iteration - job ID already exists. ${call}`,
  ],
  'slots taken': [
    -11,
    ({ call }) =>
      `Cannot create job scheduler iteration - current and next time slots already have jobs. ${call}`,
  ],
  'not paused': [undefined, () => 'Cannot obliterate non-paused queue'],
  'has active jobs': [undefined, () => 'Cannot obliterate queue with active jobs'],
};

export const codeOf = (refusal: Refusal): number | undefined => refusals[refusal][0];

export function errorOf(refusal: Refusal, subject: Subject): Error {
  const [code, messageOf] = refusals[refusal];
  const Class = refusal === 'children failed' ? UnrecoverableError : Error;
  return Object.assign(new Class(messageOf(subject)), { code });
}
