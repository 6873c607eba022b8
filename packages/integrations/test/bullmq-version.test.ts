import { queueBackend } from '@uncorded/integrations/bullmq';
import { expect, test, vi } from 'vitest';

// BullMQ 4 and 5 have these, and nothing for backends.
vi.mock('bullmq', () => ({ QueueKeys: class {}, UnrecoverableError: class {} }));

test('an older BullMQ gets an error that names the version needed', () => {
  expect(() => queueBackend({})).toThrow('needs BullMQ 6 or later');
});
