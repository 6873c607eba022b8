import type { ErrorRequestHandler } from 'express';
import * as z from 'zod';

/** With most processes down, the one that is left refuses rather than guess. */
const UNSURE = new Set(['CUT_OFF', 'NO_QUORUM', 'OUTCOME_UNKNOWN', 'TIMEOUT']);

export const answerError: ErrorRequestHandler = (error, _request, response, next) => {
  if (response.headersSent) return next(error);
  const answer = (status: number, text: string) => response.status(status).json({ error: text });
  if (error instanceof z.ZodError) return answer(400, z.prettifyError(error));
  if (error.expose) return answer(error.status, error.message);
  if (UNSURE.has(error.code)) return answer(503, 'Too few processes answer. Try again.');
  console.error(error);
  return answer(500, 'Something went wrong here. Try again.');
};
