import type { StatsReport } from '@uncorded/api/internal';
import type { MemberInfo } from '@uncorded/client';
import type { Health } from '@uncorded/health';

/** One answer to `GET /v1/stats`, between two readings of the doctor's own wall clock. */
export interface Sample {
  stats: StatsReport;
  askedAt: number;
  answeredAt: number;
}

export interface Answered {
  url: string;
  members: MemberInfo[];
  health: Health;
  /** Oldest first, and never empty. */
  samples: Sample[];
}

export interface Silent {
  url: string;
  /** Set if a member listed it. Otherwise the user named it. */
  id?: string;
  code: string;
  message: string;
}

/** What the members answered, which is the only input of the diagnosis. */
export interface Examination {
  answered: Answered[];
  silent: Silent[];
}

/** Members compare states about once a second, so a difference that outlasts this is no write in flight. */
export const SETTLE_MS = 3_000;

export const latest = ({ samples }: Answered): StatsReport => samples.at(-1)!.stats;
