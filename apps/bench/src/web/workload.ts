import { setTimeout as sleep } from 'node:timers/promises';
import { nowUs } from '../harness/timing.js';

export const KEYS = 10_000;
export const TOPIC = 'news';

/** Sends one message at a time, with a pause in which it arrives. Returns when each was sent. */
export async function sendSingly(count: number, send: (index: number) => unknown) {
  const sentAtUs: number[] = [];
  while (sentAtUs.length < count) {
    await sleep(1);
    send(sentAtUs.push(nowUs()));
  }
  return sentAtUs;
}

/** A subscriber's work, on either side: it notes when every `step`th message comes. */
export function newInbox() {
  let turn = { count: 0, step: 1, heard: 0, atUs: [] as number[], end: () => {} };
  let ended = Promise.resolve();
  return {
    hear(_message: unknown): void {
      if (++turn.heard % turn.step === 0) turn.atUs.push(nowUs());
      if (turn.heard === turn.count) turn.end();
    },
    calls: {
      expect(count: number, step: number): void {
        ended = new Promise((end) => {
          turn = { count, step, heard: 0, atUs: [], end };
        });
      },
      arrivals: () => ended.then(() => turn.atUs),
    },
  };
}
