import type { Limits } from '@uncorded/member';
import { ceilings } from '@uncorded/store/internal';
import * as z from 'zod';
import * as forms from './forms.js';
import { option } from './option.js';

const limit = (form: forms.Form, description: string, max = 2 ** 31 - 1) =>
  option(z.int().positive().max(max).optional(), { form, description });

const { size } = forms;
const count = forms.wholeNumber(1);

export const limitShape = {
  maxKeyBytes: limit(size, 'a key or an id, in UTF-8', ceilings.maxKeyBytes),
  maxValueBytes: limit(size, 'one value, encoded', ceilings.maxValueBytes),
  maxDepth: limit(count, 'arrays and objects inside each other, in one value', ceilings.maxDepth),
  maxQueueBytes: limit(size, 'writes that wait for one slow peer', ceilings.maxQueueBytes),
  maxBytes: limit(size, 'all records, by about the memory that they take', ceilings.maxBytes),
  maxHeapBytes: limit(size, 'what lies on the heap, such as indexes', ceilings.maxHeapBytes),
  maxCollections: limit(count, 'collections that hold data', ceilings.maxCollections),
  maxWatchers: limit(count, 'open watches', ceilings.maxWatchers),
  maxWaitingCalls: limit(
    count,
    'waits for a key, takes, flushes, atomic calls and updates, each',
    ceilings.maxWaitingCalls,
  ),
  maxFrameBytes: limit(size, 'a frame from a peer', ceilings.maxFrameBytes),
  maxInflatedBytes: limit(
    size,
    'what a compressed frame may unpack into',
    ceilings.maxInflatedBytes,
  ),
  maxMessageBytes: limit(size, 'one published message, encoded', ceilings.maxValueBytes),
  maxTopicQueueBytes: limit(
    size,
    'messages that wait for all slow listeners, or for one slow peer',
  ),
  maxSubscriptions: limit(count, 'open subscriptions', 2 ** 20),
  maxTrackedKeys: limit(count, 'entries of presence that this member tracks', 2 ** 20),
  maxTrackedBytes: limit(size, 'their names, keys and values'),
  maxAtomicBytes: limit(
    size,
    'all atomic keys and leases, by about the heap that they take on a voter',
    Number.MAX_SAFE_INTEGER,
  ),
  maxJobBytes: limit(size, 'all jobs, by about the heap that they take', Number.MAX_SAFE_INTEGER),
  maxLimiterBytes: limit(
    size,
    'the keys of all limiters, by about the memory that they take',
    Number.MAX_SAFE_INTEGER,
  ),
  maxMembers: limit(count, 'the member list'),
  maxConnections: limit(count, 'HTTP connections that are not links'),
  maxHttpBufferBytes: limit(size, 'buffers for all HTTP clients together', Number.MAX_SAFE_INTEGER),
  requestTimeoutMs: limit(forms.duration, 'the time to send an HTTP request'),
  maxHelloBytes: limit(size, 'the first frame of a link, which holds the member list'),
  helloTimeoutMs: limit(forms.duration, 'a dial and its hello together, or a silent caller'),
  maxPendingLinks: limit(count, 'callers that have not said hello'),
  drainTimeoutMs: limit(forms.duration, 'each wait for peers while leaving or closing'),
} satisfies Record<keyof Limits, unknown>;
