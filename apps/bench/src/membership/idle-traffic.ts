import { setTimeout as sleep } from 'node:timers/promises';
import { Namespace } from '../harness/namespace.js';
import { CLUSTER_SIZE, Cluster } from './cluster.js';
import type { Side } from './sides.js';

/** Serf's exchange of whole state begins within 30 s, and the news of the joins is long over. */
const SETTLE_MS = 30_000;
/** A whole number of those exchanges, which are 30 s apart. */
const WINDOW_MS = 90_000;

/** A cluster that is alone on its network, so that every byte there is its own. */
export class IdleCluster {
  readonly #namespace: Namespace;
  readonly #cluster: Cluster;

  static async start(side: Side): Promise<IdleCluster> {
    const namespace = await Namespace.create();
    const cluster = await Cluster.start(side, (command) => namespace.inside(command));
    await cluster.timeJoin();
    return new IdleCluster(namespace, cluster);
  }

  private constructor(namespace: Namespace, cluster: Cluster) {
    this.#namespace = namespace;
    this.#cluster = cluster;
  }

  /** Gives the bytes a second that each member sends, and ends the cluster. */
  async measure(): Promise<number> {
    // Unreferenced, so that a run that has failed elsewhere does not wait for this.
    await sleep(SETTLE_MS, undefined, { ref: false });
    const before = await this.#namespace.payloadBytes();
    const startMs = performance.now();
    await sleep(WINDOW_MS, undefined, { ref: false });
    const bytes = (await this.#namespace.payloadBytes()) - before;
    const seconds = (performance.now() - startMs) / 1000;
    await Promise.all([this.#cluster.end(), this.#namespace.close()]);
    return bytes / seconds / CLUSTER_SIZE;
  }
}
