export { type JobStats, Jobs } from '../jobs.js';
export { type JobOperation, queueKind } from '../kind.js';
export type { Refusal, Reply } from '../operations/declare.js';
export type { Worker } from '../operations/taking.js';
export type { QueueEvent } from '../state/events.js';
export type { Job, JobState } from '../state/job.js';
export type { Queue } from '../state/queue.js';
export { JOB_BUDGET, type Queues } from '../state/queues.js';
export type { ChildStatus, Draft, RecordOf } from '../state/records.js';
