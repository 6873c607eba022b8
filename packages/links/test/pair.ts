import { silentLogger } from '@uncorded/log';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { createLinkContext, Links } from '../src/index.js';

/** A channel that records what it is told, and keeps its latest sender. */
export function recordingChannel(number, fields = {}) {
  const channel = {
    number,
    maxFrameBytes: 2 ** 20,
    events: [],
    frames: [],
    open(sender) {
      channel.sender = sender;
      channel.events.push(`open ${sender.peer.id}`);
      return {
        receive: (frame) => channel.frames.push(Buffer.from(frame)),
        receiving: () => channel.onReceiving?.(),
        drained: () => channel.onDrained?.(),
        close: () => channel.events.push(`close ${sender.peer.id}`),
      };
    },
    ...fields,
  };
  return channel;
}

/** The links of `a` and `b` on a simulated network, with these channels. `dial` links them. */
export async function pair(channelsOfA, channelsOfB, conditions = {}) {
  const network = new SimulatedNetwork({ seed: 1, ...conditions });
  async function start(id, channels) {
    const { clock, link, address } = network.host();
    const context = createLinkContext({ clock, cluster: 'test', log: silentLogger });
    const endpoint = await link.listen((stream, from) => links.handshakes.accept(stream, from));
    const membership = { id, exportMembers: () => new Uint8Array(), importMembers: () => true };
    const events = [];
    const links = new Links(context, endpoint, membership, {
      opened: () => events.push('opened'),
      closed: () => events.push('closed'),
    });
    for (const channel of channels) links.register(channel);
    return Object.assign(links, { address, events, counters: context.counters });
  }
  const [a, b] = [await start('a', channelsOfA), await start('b', channelsOfB)];
  return { network, a, b, dial: () => network.settle(a.handshakes.dial(b.address)) };
}
