import type { IQueueBackend } from 'bullmq';
import { countOf, idOf } from './conversion.js';
import { Removal } from './removal.js';

/** BullMQ takes one object with some ninety calls. Each class below this adds those of one topic, and this one a queue's settings. */
export class Backend extends Removal implements IQueueBackend {
  forQueue(name: string, prefix = this.options.prefix): Backend {
    return new Backend(this.host, name, { ...this.options, prefix });
  }

  async pause(isPaused: boolean): Promise<void> {
    await this.write({ op: 'pauseQueue', isPaused: !!isPaused });
  }

  async setQueueMeta(values: Record<string, string | number>): Promise<number> {
    return (
      await this.write({ op: 'setQueueMeta', fields: this.fields(values), maxBytes: this.maxBytes })
    ).number!;
  }

  async removeQueueMetaFields(fields: string[]): Promise<number> {
    return (await this.write({ op: 'removeQueueMeta', fields: fields.map(idOf) })).number!;
  }

  async setRateLimit(durationMs: number): Promise<void> {
    await this.write({ op: 'limitQueue', durationMs: countOf('The duration', durationMs) });
  }

  async removeRateLimitKey(): Promise<number> {
    return (await this.write({ op: 'limitQueue', durationMs: 0 })).number!;
  }
}
