import { freePorts, startNode } from '../../../test/support/processes.js';

/** Starts the whole example on ports of its own. */
export async function startDemo() {
  const first = await freePorts(4);
  const env = { PORT: '0', MEMBER_PORTS: `${first}-${first + 3}` };
  const demo = startNode(['examples/web-app/dist/demo.js'], { env });
  const [, origin] = await demo.printed(/Open (\S+)\. /);
  return { ...demo, origin };
}
