import type { ErrorRequestHandler } from 'express';
import * as z from 'zod';

/** With most processes down, the one that is left refuses rather than guess. */
const UNSURE = new Set(['CUT_OFF', 'NO_QUORUM', 'OUTCOME_UNKNOWN', 'TIMEOUT']);

/** An error whose message is for the user, in the form that Express gives its own. */
export const refusal = (status: number, message: string) =>
  Object.assign(new Error(message), { status, expose: true });

export function withinLimit(verdict: { allowed: boolean; retryAfter: number }, why: string): void {
  const seconds = Math.ceil(verdict.retryAfter / 1000);
  if (!verdict.allowed) throw refusal(429, `${why} Try again in ${seconds} s.`);
}

export const answerError: ErrorRequestHandler = (error, _request, response, next) => {
  if (response.headersSent) return next(error);
  const answer = (status: number, text: string) => response.status(status).json({ error: text });
  if (error instanceof z.ZodError) return answer(400, error.issues[0]!.message);
  if (error.expose) return answer(error.status, error.message);
  if (UNSURE.has(error.code)) return answer(503, 'Two of the three processes seem to be down.');
  console.error(error);
  return answer(500, 'Something went wrong here.');
};
