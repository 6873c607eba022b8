import { randomUUID } from 'node:crypto';
import type { MemberApi, MemberInfo } from '@uncorded/member';
import {
  type BroadcastOptions,
  ClusterAdapterWithHeartbeat,
  type ClusterMessage,
  type ClusterResponse,
  MessageType,
} from 'socket.io-adapter';
import { type Bus, type Endpoint, isGone } from './bus.js';

/** A broadcast that wants acknowledgements, and the servers that have yet to count their clients. */
interface Poll {
  readonly silent: Set<string>;
  readonly onCount: (clients: number) => void;
}

const memberOf = (uid: string) => uid.slice(0, uid.lastIndexOf('/'));

/**
 * socket.io's own cluster protocol, on topics. Membership says when a server is gone, so its
 * heartbeats only make up for a farewell that was lost.
 */
export class NamespaceAdapter extends ClusterAdapterWithHeartbeat implements Endpoint {
  override readonly uid: string;
  readonly #db: MemberApi;
  readonly #bus: Bus;
  /** By the id of their request. */
  readonly #polls = new Map<string, Poll>();
  #lastRequestId = '';

  constructor(namespace: { name: string }, db: MemberApi, bus: Bus) {
    super(namespace, {});
    this.uid = `${db.id}/${randomUUID()}`;
    this.#db = db;
    this.#bus = bus;
    bus.attach(namespace.name, this);
    this.announce();
  }

  /** Not every release of socket.io calls it, so the constructor does its work. */
  override init(): void {}

  override close(): void {
    super.close();
    this.#bus.detach(this.nsp.name, this);
  }

  announce(): void {
    this.publish({ type: MessageType.INITIAL_HEARTBEAT });
  }

  receive(payload: unknown): void {
    const message = payload as ClusterMessage | ClusterResponse;
    switch (message.type) {
      case MessageType.BROADCAST_CLIENT_COUNT:
        this.#count(message.data.requestId, message.uid, message.data.clientCount);
        break;
      case MessageType.BROADCAST_ACK:
      case MessageType.FETCH_SOCKETS_RESPONSE:
      case MessageType.SERVER_SIDE_EMIT_RESPONSE:
        this.onResponse(message);
        break;
      case MessageType.ADAPTER_CLOSE:
        this.#forget(message.uid);
        break;
      default:
        this.#meet(message.uid);
        this.onMessage(message);
    }
  }

  memberChanged(member: MemberInfo): void {
    const servers = [...this.#servers.keys()].filter((uid) => memberOf(uid) === member.id);
    if (isGone(member)) for (const uid of servers) this.#forget(uid);
    else if (servers.length === 0 && member.id !== this.#db.id) this.announce();
  }

  /** As its base does, and it also stops waiting for the count of a server that is gone. */
  override broadcastWithAck(
    packet: unknown,
    options: BroadcastOptions,
    onCount: (clients: number) => void,
    onAck: (...answers: unknown[]) => void,
  ): void {
    const silent = new Set(this.#servers.keys());
    super.broadcastWithAck(packet, options, onCount, onAck);
    if (options.flags?.local) {
      // socket.io expects a count from every server, even if only this one was asked.
      for (const _ of silent) onCount(0);
      return;
    }
    const requestId = this.#lastRequestId;
    this.#polls.set(requestId, { silent, onCount });
    setTimeout(() => this.#polls.delete(requestId), options.flags?.timeout).unref();
  }

  protected override async doPublish(message: ClusterMessage): Promise<string> {
    if (message.type === MessageType.BROADCAST && message.data.requestId) {
      this.#lastRequestId = message.data.requestId;
    }
    this.#bus.send(this.nsp.name, message);
    return '';
  }

  protected override async doPublishResponse(to: string, response: ClusterResponse): Promise<void> {
    this.#bus.send(this.nsp.name, response, memberOf(to));
  }

  /** The other servers with this namespace, by `uid`. A copy would miss those that the base times out. */
  get #servers(): ReadonlyMap<string, unknown> {
    return Reflect.get(this, 'nodesMap');
  }

  #count(requestId: string, uid: string, clients: number): void {
    const poll = this.#polls.get(requestId);
    poll?.silent.delete(uid);
    poll?.onCount(clients);
  }

  /** A member's last messages can come after the news of its end, and must not bring it back. */
  #meet(uid: string): void {
    if (this.#servers.has(uid)) return;
    const member = this.#db.members().find(({ id }) => id === memberOf(uid));
    if (member && isGone(member)) queueMicrotask(() => this.#forget(uid));
  }

  #forget(uid: string): void {
    this.onMessage({ type: MessageType.ADAPTER_CLOSE, uid, nsp: this.nsp.name });
    for (const { silent, onCount } of this.#polls.values()) if (silent.delete(uid)) onCount(0);
  }
}
