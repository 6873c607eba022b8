import { UncordedError } from '@uncorded/error';
import { bytesOfDraft, type Draft, type Reply } from '@uncorded/queue/internal';
import type { JobJson, ParentKeyOpts } from 'bullmq';
import { MAX_NOTE_BYTES } from './connection.js';
import { draftOf, nameOf } from './conversion.js';
import { Finishing } from './finishing.js';
import { codeOf, errorOf } from './refusals.js';

/** A bulk goes in calls of about this size, so that no entry blocks a member for long. */
const BULK_BYTES = 512 * 1024;
/** A flow is one call, which must fit a frame. */
const MAX_FLOW_BYTES = 8 * 1024 * 1024;

type Added = NonNullable<Reply['ids']>[number];
type Entry = { job: JobJson; jobId: string; parentKeyOpts?: ParentKeyOpts };
type FlowEntry = {
  jobData: JobJson;
  jobId: string;
  parentKeyOpts: ParentKeyOpts;
  prefix: string;
  queueName: string;
};

/** Jobs, bulks and flows. */
export class Adding extends Finishing {
  async addJob(job: JobJson, id: string): Promise<string> {
    const { ids } = await this.write({
      op: 'addJobs',
      drafts: [this.draft(job, id)],
      maxBytes: this.maxBytes,
    });
    return addedId(ids![0]!, job);
  }

  async addJobs(
    entries: Entry[],
    onAdded?: (index: number, id: string) => void,
  ): Promise<string[]> {
    const parts: { drafts: Draft[]; bytes: number }[] = [];
    let laterBytes = 0;
    for (const { job, jobId } of entries) {
      const draft = this.draft(job, jobId);
      if ((parts.at(-1)?.bytes ?? Infinity) >= BULK_BYTES) parts.push({ drafts: [], bytes: 0 });
      parts.at(-1)!.drafts.push(draft);
      const its = bytesOfDraft(draft, this.qualifiedName);
      parts.at(-1)!.bytes += its;
      laterBytes += its;
    }
    const added: Added[] = [];
    for (const { drafts, bytes } of parts) {
      laterBytes -= bytes;
      const { ids } = await this.write({
        op: 'addJobs',
        drafts,
        maxBytes: this.maxBytes,
        laterBytes,
      });
      for (const id of ids!)
        if (added.push(id) && typeof id === 'string') onAdded?.(added.length - 1, id);
    }
    return added.map((id, at) => addedId(id, entries[at]!.job));
  }

  async addFlow(entries: FlowEntry[]): Promise<[Error | null, string | number][]> {
    const drafts = entries.map(({ jobData, jobId, parentKeyOpts, prefix, queueName }) => ({
      ...this.draft(jobData, jobId),
      queue: nameOf("The queue's name", `${prefix}:${queueName}`),
      hasChildren: !!parentKeyOpts?.addToWaitingChildren,
    }));
    const bytes = drafts.reduce((sum, draft) => sum + bytesOfDraft(draft), 0);
    if (drafts.length > 1 && bytes > MAX_FLOW_BYTES) {
      const message = `The flow is over ${MAX_FLOW_BYTES} bytes, as limits.maxJobBytes counts them. Add some of its children afterwards, with the option "parent".`;
      throw new UncordedError('VALUE_TOO_LARGE', message);
    }
    const { ids } = await this.write({ op: 'addJobs', drafts, maxBytes: this.maxBytes });
    return ids!.map((id) => [null, typeof id === 'string' ? id : codeOf(id.refusal)!]);
  }

  protected draft(job: Parameters<typeof draftOf>[0], id: unknown): Draft {
    const draft = draftOf(job, id);
    this.checkSize("The job's data", draft.data);
    this.checkSize("The text of the job's options", draft.options, MAX_NOTE_BYTES);
    return draft;
  }
}

function addedId(added: Added, { parentKey }: JobJson): string {
  if (typeof added === 'string') return added;
  throw errorOf(added.refusal, { call: 'addJob', parentKey });
}
