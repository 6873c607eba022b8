import { createSwim, nativeCodec } from '@uncorded/swim';
import { SimulatedNetwork } from '@uncorded/transport/simulation';
import { expect } from 'vitest';

export const format = nativeCodec().open({ cluster: 'uncorded', address: '127.0.9.9:1' });
/** Carries as little as Tarantool's format does. */
export const bareCodec = {
  open: () => ({
    decode: format.decode,
    envelopeBytes: format.envelopeBytes,
    recordBytes: format.recordBytes,
    encode: ({ sender, probe, route, quit, news, sample }) =>
      format.encode({
        sender,
        probe: probe && { ...probe, sequence: undefined, target: undefined },
        route,
        quit,
        news: news.map((item) => ({ ...item, accusers: undefined })),
        sample,
      }),
  }),
};
export const withCode = (code) => expect.objectContaining({ code });
export const text = (value: string) => new TextEncoder().encode(value);
export const idOf = (index: number) =>
  `00000000-0000-4000-8000-${index.toString(16).padStart(12, '0')}`;

/** Starts a member on the simulated network. Unless `record` is off, it keeps its events. */
export async function start(network, { address, record = true, ...options } = {}) {
  const host = network.host(address);
  const { datagram: transport, clock, random } = host;
  const swim = await createSwim({ transport, clock, random, ...options });
  const events = [];
  if (record) {
    swim.on('member', (member) => events.push(member));
    swim.on('forget', (member) => events.push({ ...member, status: 'forgotten' }));
  }
  return {
    swim,
    host,
    events,
    id: swim.self.id,
    address: host.address,
    view: ({ id }) => swim.members().find((member) => member.id === id),
    statusesOf: ({ id }) => events.filter((event) => event.id === id).map(({ status }) => status),
  };
}

/** A cluster in which all know all, and no news is left to send. */
export async function simulate({ size, seed = 1, network: networkOptions = {}, ...options }) {
  const network = new SimulatedNetwork({ seed, ...networkOptions });
  const members = [];
  while (members.length < size) members.push(await start(network, options));
  const [first, ...others] = members;
  for (const { swim } of others) first.swim.importMembers(swim.exportMembers());
  const list = first.swim.exportMembers();
  for (const { swim } of others) swim.importMembers(list);
  await network.until(() => members.every(({ swim }) => swim.stats().queuedNews === 0));
  await network.run(100);
  return { network, members };
}

export function allAlive(members) {
  return members.every(({ swim }) => {
    const { alive, suspect } = swim.stats().members;
    return alive === members.length && suspect === 0;
  });
}

export function allSee(members, { id }, status) {
  return members.every((member) => member.statusesOf({ id }).at(-1) === status);
}

export async function bytesPerSecond(network, members, seconds = 30) {
  const total = () => members.reduce((sum, { host }) => sum + host.traffic.datagramBytesSent, 0);
  const before = total();
  await network.run(seconds * 1000);
  return (total() - before) / members.length / seconds;
}

/** A bare endpoint on the simulated network, with which a test plays a member packet by packet. */
export async function puppet(network) {
  const received = [];
  let played = [];
  const endpoint = await network.host().datagram.bind((bytes, from) => {
    const packet = format.decode(bytes);
    received.push(packet);
    if (packet.probe?.type !== 'ping') return;
    for (const { id, generation, version } of played) {
      const probe = { type: 'ack', generation, version, sequence: packet.probe.sequence };
      endpoint.send(format.encode({ sender: id, probe, news: [], sample: [] }), from);
    }
  });
  const sendBytes = async (to, bytes) => {
    endpoint.send(bytes, to.address);
    await network.run(20);
  };
  return {
    received,
    address: endpoint.address,
    sendBytes,
    answerAs(records) {
      played = records;
    },
    send: (to, packet) =>
      sendBytes(to, format.encode({ sender: idOf(0), news: [], sample: [], ...packet })),
  };
}

export function record(index: number, fields = {}) {
  const address = `127.0.200.${index % 250}:${1000 + index}`;
  const payload = new Uint8Array(0);
  return {
    id: idOf(index),
    address,
    status: 'alive',
    generation: 1,
    version: 0,
    payload,
    ...fields,
  };
}
