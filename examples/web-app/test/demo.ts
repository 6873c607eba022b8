import { expect, onTestFinished } from 'vitest';
import { freePorts, startNode } from '../../../test/support/processes.js';

/** Starts the whole example on ports of its own. */
export async function startDemo() {
  const first = await freePorts(4);
  const env = { PORT: '0', MEMBER_PORTS: `${first}-${first + 3}` };
  const demo = startNode(['examples/web-app/dist/demo.js'], { env });
  // So that it ends its processes, a frozen one too, and deletes its data.
  onTestFinished(async () => void (await demo.kill('SIGTERM')));
  const [, origin] = await demo.printed(/Open (\S+)\. /);
  const all = (pattern) => [...demo.output.stdout.matchAll(pattern)].map(([, found]) => found);
  const pids = (what) => all(new RegExp(`process (\\d+) ${what}`, 'g')).map(Number);
  const serving = () => pids('serves').filter((pid) => !pids('has ended').includes(pid));
  return {
    ...demo,
    origin,
    pids,
    serving,
    /** The id of the order, for each charge that the provider has made. */
    charges: () => all(/charged order (\S+)/g),
    /** Waits until three processes serve, and none of these is among them. */
    replaced: (...ended) =>
      expect
        .poll(() => serving().filter((pid) => !ended.includes(pid)), { timeout: 60_000 })
        .toHaveLength(3),
  };
}
