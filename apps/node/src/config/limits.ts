import type { Limits } from '@uncorded/member';
import * as z from 'zod';
import * as forms from './forms.js';
import { option } from './option.js';

const limit = (form: forms.Form, description: string, max = 2 ** 31 - 1) =>
  option(z.int().positive().max(max).optional(), { form, description });

const count = forms.wholeNumber(1);

export const limitShape = {
  maxKeyBytes: limit(forms.size, 'a key or an id, in UTF-8', 2 ** 20),
  maxValueBytes: limit(forms.size, 'one value, encoded', 2 ** 28),
  maxDepth: limit(count, 'arrays and objects inside each other, in one value', 1000),
  maxQueueBytes: limit(forms.size, 'writes that wait for one slow peer', Number.MAX_SAFE_INTEGER),
  maxBytes: limit(
    forms.size,
    'all records, by about the memory that they take',
    Number.MAX_SAFE_INTEGER,
  ),
  maxHeapBytes: limit(
    forms.size,
    'what lies on the heap, such as long values and indexes',
    Number.MAX_SAFE_INTEGER,
  ),
  maxCollections: limit(count, 'collections that hold data', 2 ** 24),
  maxWatchers: limit(count, 'open watches', 2 ** 24),
  maxWaitingCalls: limit(count, 'waits for a key, takes and flushes, each', 2 ** 24),
  maxFrameBytes: limit(forms.size, 'a frame from a peer', 2 ** 29),
  maxInflatedBytes: limit(forms.size, 'what a compressed frame may unpack into', 2 ** 29),
  maxMessageBytes: limit(forms.size, 'one published message, encoded', 2 ** 28),
  maxTopicQueueBytes: limit(
    forms.size,
    'messages that wait for all slow listeners, or for one slow peer',
  ),
  maxSubscriptions: limit(count, 'open subscriptions', 2 ** 20),
  maxAtomicBytes: limit(
    forms.size,
    'all atomic keys and leases, by about the heap that they take on a voter',
    Number.MAX_SAFE_INTEGER,
  ),
  maxMembers: limit(count, 'the member list'),
  maxConnections: limit(count, 'HTTP connections that are not links'),
  maxHttpBufferBytes: limit(
    forms.size,
    'buffers for all HTTP clients together',
    Number.MAX_SAFE_INTEGER,
  ),
  requestTimeoutMs: limit(forms.duration, 'the time to send an HTTP request'),
  maxHelloBytes: limit(forms.size, 'the first frame of a link, which holds the member list'),
  helloTimeoutMs: limit(forms.duration, 'a dial and its hello together, or a silent caller'),
  maxPendingLinks: limit(count, 'callers that have not said hello'),
  drainTimeoutMs: limit(forms.duration, 'each wait for peers while leaving or closing'),
} satisfies Record<keyof Limits, unknown>;
