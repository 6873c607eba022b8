import { UncordedError } from '@uncorded/error';
import type { JobsOptions, RepeatableOptions } from 'bullmq';
import { Adding } from './adding.js';
import { idOf, jsonOf, numberIfAny, textIfAny } from './conversion.js';

/** Job schedulers. */
export class Scheduling extends Adding {
  async addJobScheduler(
    id: string,
    nextMillis: number,
    data: string,
    template: JobsOptions,
    repeat: RepeatableOptions,
    opts: JobsOptions,
  ): Promise<[string, number]> {
    const every = numberIfAny('every', repeat.every);
    if (every !== undefined && every < 1)
      throw new UncordedError('INVALID_OPTION', 'every must be at least 1 ms.');
    const schedule = {
      name: `${repeat.name}`,
      every,
      offset: numberIfAny('offset', repeat.offset),
      pattern: textIfAny(repeat.pattern),
      tz: textIfAny(repeat.tz),
      startDate: numberIfAny('startDate', repeat.startDate),
      endDate: numberIfAny('endDate', repeat.endDate),
      limit: numberIfAny('limit', repeat.limit),
      data: data ?? '{}',
      options: jsonOf(template),
    };
    const operation = {
      op: 'upsertScheduler',
      schedule,
      maxBytes: this.maxBytes,
      ...this.#iteration(id, nextMillis, schedule.name, data, opts),
    } as const;
    const { ids, number: delay } = await this.write(operation, { call: 'addJobScheduler' });
    return [ids![0] as string, delay!];
  }

  async updateJobSchedulerNextMillis(
    id: string,
    nextMillis: number,
    data: string,
    opts: JobsOptions,
    startedId?: string,
  ) {
    const { ids } = await this.patiently({
      op: 'advanceScheduler',
      startedId: idOf(startedId),
      ...this.#iteration(id, nextMillis, '', data, opts),
    });
    return (ids?.[0] as string | undefined) ?? null;
  }

  /** BullMQ takes 0 to mean that it was there. */
  async removeJobScheduler(id: string): Promise<number> {
    return 1 - (await this.write({ op: 'removeScheduler', id: idOf(id) })).number!;
  }

  #iteration(
    id: string,
    nextMillis: number | undefined,
    name: string,
    data: string,
    opts: JobsOptions,
  ) {
    const draft = this.draft(
      { name, data, opts: { ...opts, delay: undefined }, timestamp: 0 },
      undefined,
    );
    return { id: idOf(id), patternAt: numberIfAny('The next time', nextMillis), draft };
  }
}
