import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Db } from '@uncorded/member';
import type { Session } from './stored-session.js';

/*
 * express-session saves as a response ends. If that fails it reports the error, but completes the
 * response all the same, so a login that was lost would be answered as a success.
 */

/** Time for a signal to end the process, once its members have closed. */
const EXIT_DELAY_MS = 100;

/** Breaks off a response that began to report success during a save that then failed. */
export function breakOffIfFails(session: Session, saving: Promise<void>): void {
  const response: ServerResponse | undefined = session?.req?.res;
  // A stream that is under way is the application's to end.
  if (!response || response.headersSent) return;
  saving.catch(() => {
    const isUnderWay = response.headersSent && !response.writableEnded;
    if (isUnderWay && response.statusCode < 400) response.destroy();
  });
}

/**
 * Holds back the failure of a write on a member that is closing. If the process is ending, its
 * request is then cut, even by an application that ignores the error.
 */
export function failingAfterClose(db: Db, writing: Promise<void>): Promise<void> {
  return writing.catch(async (error) => {
    if (db.closing.aborted) await db.close().then(() => sleep(EXIT_DELAY_MS));
    throw error;
  });
}
