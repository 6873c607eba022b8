import { decodeValue, encodeValue } from '@uncorded/store';
import { createSwim } from '@uncorded/swim';
import { encodeFrame, FrameReader } from '../../links/src/wire/frames.js';
import { encodeProfile } from '../src/identity/profile.js';

/** The channels of wire version 1. */
export const Channel = { control: 0, store: 1, swim: 2 };

/** A host on the simulated network that speaks to members byte by byte. */
export async function stranger(network, { payload, address } = {}) {
  const host = network.host(address);
  const endpoint = await network.settle(host.link.listen((stream) => stream.destroy()));
  const swim = await network.settle(
    createSwim({
      transport: host.datagram,
      clock: host.clock,
      random: host.random,
      cluster: 'uncorded',
      payload: payload ?? encodeProfile({ name: 'stranger', address: host.address, tags: {} }),
    }),
  );
  let serial = 0;

  async function dial(member) {
    const stream = await network.settle(
      endpoint.dial(member.address, new AbortController().signal),
    );
    const reader = new FrameReader(2 ** 30);
    const link = {
      stream,
      isClosed: false,
      received: Buffer.alloc(0),
      controlMessages: [],
      send: (channel, body) => stream.write(Buffer.concat(encodeFrame(channel, body))),
      hello: (fields = {}) =>
        link.send(
          Channel.control,
          encodeValue({
            type: 'hello',
            version: 1,
            lowestVersion: 1,
            cluster: 'uncorded',
            id: swim.self.id,
            serial: ++serial,
            members: swim.exportMembers(),
            ...fields,
          }),
        ),
    };
    stream.on('data', (chunk) => {
      link.received = Buffer.concat([link.received, chunk]);
      reader.push(chunk);
      for (let frame = reader.next(); frame; frame = reader.next()) {
        if (frame.channel === Channel.control) link.controlMessages.push(decodeValue(frame.body));
      }
    });
    stream.on('close', () => {
      link.isClosed = true;
    });
    return link;
  }

  return { host, id: swim.self.id, dial };
}
