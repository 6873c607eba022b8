import { randomUUID } from 'node:crypto';
import type { Db, MemberInfo } from '@uncorded/member';
import {
  Adapter,
  type BroadcastOptions,
  ClusterAdapter,
  type ClusterMessage,
  type ClusterResponse,
  MessageType,
} from 'socket.io-adapter';
import { type Bus, type Endpoint, isGone } from './bus.js';
import { PROBE, type Question, type Request, Servers } from './servers.js';

/** As in socket.io's own adapters. */
const DEFAULT_TIMEOUT_MS = 5000;

/** The default adapter's calls. `ClusterAdapter` puts them off until it has published. */
const local = Adapter.prototype;

const memberOf = (uid: string) => uid.slice(0, uid.lastIndexOf('/'));

const toWire = ({ rooms, except = new Set(), flags }: BroadcastOptions) => ({
  rooms: [...rooms],
  except: [...except],
  flags,
});

/**
 * socket.io's cluster protocol, on topics. The base class answers other servers. Each call here
 * first tells them, and then serves the local sockets before it returns, as the default adapter does.
 */
export class NamespaceAdapter extends ClusterAdapter implements Endpoint {
  override readonly uid: string;
  readonly #db: Db;
  readonly #bus: Bus;
  readonly #servers = new Servers((message) => this.#send(message));
  #isClosed = false;

  constructor(namespace: { name: string }, db: Db, bus: Bus) {
    super(namespace);
    this.uid = `${db.id}/${randomUUID()}`;
    this.#db = db;
    this.#bus = bus;
    bus.attach(namespace.name, this);
    this.announce();
  }

  override close(): void {
    this.#isClosed = true;
    this.#leaveIfClosed();
  }

  override async serverCount(): Promise<number> {
    return 1 + this.#servers.count;
  }

  override broadcast(packet: unknown, options: BroadcastOptions): Promise<void> {
    this.#share(MessageType.BROADCAST, options, { packet });
    return Promise.resolve(local.broadcast.call(this, packet, options));
  }

  override addSockets(options: BroadcastOptions, rooms: string[]): Promise<void> {
    this.#share(MessageType.SOCKETS_JOIN, options, { rooms });
    return Promise.resolve(local.addSockets.call(this, options, rooms));
  }

  override delSockets(options: BroadcastOptions, rooms: string[]): Promise<void> {
    this.#share(MessageType.SOCKETS_LEAVE, options, { rooms });
    return Promise.resolve(local.delSockets.call(this, options, rooms));
  }

  override disconnectSockets(options: BroadcastOptions, close: boolean): Promise<void> {
    this.#share(MessageType.DISCONNECT_SOCKETS, options, { close });
    return Promise.resolve(local.disconnectSockets.call(this, options, close));
  }

  override broadcastWithAck(
    packet: unknown,
    options: BroadcastOptions,
    onCount: (clients: number) => void,
    onAck: (...answers: unknown[]) => void,
  ): void {
    // socket.io waits for as many counts as `serverCount` gives now, whoever answers in the end.
    const otherCounts = this.#servers.count;
    let clients = 0;
    const giveCounts = () => {
      for (let given = 0; given < otherCounts; given++) onCount(0);
      onCount(clients);
    };
    const owedAcks = new Map<string, number>();
    const onResponse = ({ type, uid, data }: ClusterResponse) => {
      const isCount = type === MessageType.BROADCAST_CLIENT_COUNT;
      const owed = (owedAcks.get(uid) ?? 0) + (isCount ? data.clientCount : -1);
      owedAcks.set(uid, owed);
      if (isCount) clients += data.clientCount;
      else if (type === MessageType.BROADCAST_ACK) onAck(data.packet);
      return owed === 0;
    };
    const request = { type: MessageType.BROADCAST, data: { packet, opts: toWire(options) } };
    const timeoutMs = options.flags?.timeout ?? 0;
    const asking = options.flags?.local ? undefined : this.#ask({ request, timeoutMs, onResponse });
    // socket.io reports a timeout by a timer of its own.
    Promise.resolve(asking).then(giveCounts, () => {});
    local.broadcastWithAck.call(this, packet, options, (count) => (clients += count), onAck);
  }

  override async fetchSockets(options: BroadcastOptions): Promise<unknown[]> {
    const own = local.fetchSockets.call(this, options);
    if (options.flags?.local) return own;
    const lists: unknown[][] = [];
    await this.#ask({
      request: { type: MessageType.FETCH_SOCKETS, data: { opts: toWire(options) } },
      timeoutMs: options.flags?.timeout || DEFAULT_TIMEOUT_MS,
      onResponse({ type, data }) {
        if (type === MessageType.FETCH_SOCKETS_RESPONSE) lists.push(data.sockets);
        return true;
      },
    });
    return (await own).concat(...lists);
  }

  override async serverSideEmit(packet: unknown[]): Promise<void> {
    const type = MessageType.SERVER_SIDE_EMIT;
    const ack = packet.at(-1);
    if (typeof ack !== 'function') return this.#send({ type, data: { packet } });
    const answers: unknown[] = [];
    const error = await this.#ask({
      request: { type, data: { packet: packet.slice(0, -1) } },
      timeoutMs: DEFAULT_TIMEOUT_MS,
      onResponse({ type, data }) {
        if (type === MessageType.SERVER_SIDE_EMIT_RESPONSE) answers.push(data.packet);
        return true;
      },
    }).catch((error) => error);
    ack(error ?? null, answers);
  }

  announce(): void {
    this.publish({ type: MessageType.INITIAL_HEARTBEAT });
  }

  beat(): void {
    this.publish({ type: MessageType.HEARTBEAT });
    this.#servers.beat();
  }

  receive(payload: unknown): void {
    const message = payload as ClusterMessage | ClusterResponse;
    switch (message.type) {
      case MessageType.BROADCAST_CLIENT_COUNT:
      case MessageType.BROADCAST_ACK:
      case MessageType.FETCH_SOCKETS_RESPONSE:
      case MessageType.SERVER_SIDE_EMIT_RESPONSE:
        this.#servers.receive(message);
        break;
      case MessageType.ADAPTER_CLOSE:
        this.#servers.forget(message.uid);
        break;
      default:
        this.#meet(message.uid);
        if (message.type === MessageType.INITIAL_HEARTBEAT)
          this.publish({ type: MessageType.HEARTBEAT });
        else if (message.type !== MessageType.HEARTBEAT) this.onMessage(message);
    }
  }

  memberChanged(member: MemberInfo): void {
    const isOnIt = (uid: string) => memberOf(uid) === member.id;
    if (member.id === this.#db.id) {
      if (isGone(member)) this.#servers.forgetAll((uid) => !isOnIt(uid));
    } else if (isGone(member)) this.#servers.forgetAll(isOnIt);
    else if (!this.#servers.some(isOnIt)) this.announce();
  }

  memberClosed(): void {
    this.#servers.forgetAll();
  }

  protected override async doPublish(message: ClusterMessage): Promise<string> {
    this.#bus.send(this.nsp.name, message);
    return '';
  }

  protected override async doPublishResponse(to: string, response: ClusterResponse): Promise<void> {
    this.#bus.send(this.nsp.name, response, memberOf(to));
  }

  #share(type: MessageType, options: BroadcastOptions, data: object): void {
    if (!options.flags?.local) this.#send({ type, data: { ...data, opts: toWire(options) } });
  }

  #send(message: Request): void {
    this.publish(message as ClusterMessage);
    this.#leaveIfClosed();
  }

  /**
   * A namespace may be too new to know its servers, but every server has the main one, and answers
   * in order. So whoever has this namespace responds before it answers a later probe of that.
   */
  async #ask(question: Question): Promise<void> {
    const { adapter } = this.nsp.server.sockets;
    const main = adapter instanceof NamespaceAdapter ? adapter : this;
    const { introductions } = this.#bus;
    const afterProbe = async () => {
      await introductions;
      await main.#askKnown({ ...question, request: PROBE, onResponse: () => true });
    };
    return this.#askKnown(main === this && !introductions ? question : { ...question, afterProbe });
  }

  /** socket.io closes an empty dynamic namespace before its last `disconnect` listeners use it. */
  async #askKnown(question: Question): Promise<void> {
    if (this.#isClosed && this.#bus.isOpen) this.#bus.attach(this.nsp.name, this);
    try {
      await this.#servers.ask(question);
    } finally {
      this.#leaveIfClosed();
    }
  }

  /** Any message makes its sender known, so a closed adapter says farewell after each. */
  #leaveIfClosed(): void {
    if (!this.#isClosed || this.#servers.isAsking) return;
    this.publish({ type: MessageType.ADAPTER_CLOSE });
    this.#bus.detach(this.nsp.name, this);
    this.#servers.forgetAll();
  }

  /** A member's last messages can come after the news of its end, and must not bring it back. */
  #meet(uid: string): void {
    const isOnGoneMember = () =>
      this.#db.members().some((member) => member.id === memberOf(uid) && isGone(member));
    if (this.#servers.has(uid) || !isOnGoneMember()) this.#servers.heardFrom(uid);
  }
}
