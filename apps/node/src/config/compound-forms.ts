import type { dnsDiscovery } from '@uncorded/discovery';
import type { elbDiscovery } from '@uncorded/discovery-elb';
import type { TuningOptions } from '@uncorded/swim';
import { assign, partsOf, readOne, valuesOf, wrongValue } from './assignments.js';
import { type Entry, fold, invalid } from './entry.js';
import * as forms from './forms.js';

const { duration, group, list, oneOf, onOrOff, portNumber, text } = forms;
const count = forms.wholeNumber();

export const swimForm = group({
  preset: oneOf('preset', ['loopback', 'lan', 'wan']),
  probeIntervalMs: duration,
  probeTimeoutMs: duration,
  relayCount: count,
  lifeguard: onOrOff,
  suspicionRounds: count,
  unconfirmedFactor: count,
  gossipIntervalMs: duration,
  gossipFanout: count,
  retransmitFactor: count,
  forgetAfterMs: forms.durationOrInfinity,
  rememberForMs: duration,
  maxRetryIntervalMs: duration,
  joinTimeoutMs: duration,
  leaveTimeoutMs: duration,
  maxMembers: count,
} satisfies Record<keyof TuningOptions, forms.Form>);

const tagValue: forms.TextForm = { expected: 'text', read: (given) => given };

/** A tag's name is the user's own: it keeps its letter case, and may be `__proto__`. */
export const tagsForm: forms.CompoundForm = {
  argument: 'name=value',
  expected: 'pairs such as role=api,zone=b, with each name once',
  collect(entries) {
    const tags = new Map<string, unknown>();
    for (const entry of partsOf(tagsForm, entries)) {
      const [name = '', ...path] = entry.path;
      if (tags.has(name)) throw invalid(`${entry.label} is repeated: give ${tagsForm.expected}.`);
      tags.set(name, readOne(tagValue, [{ ...entry, path }]));
    }
    return Object.fromEntries(tags);
  },
};

export const discoveryMethods = {
  static: list('addresses'),
  dns: group({
    name: text(),
    type: oneOf('type', ['A', 'AAAA', 'SRV']),
    port: portNumber,
    interval: duration,
    timeout: duration,
    servers: list('addresses'),
  } satisfies Record<keyof Parameters<typeof dnsDiscovery>[0], forms.Form>),
  elb: group({
    region: text(),
    elbName: text(),
    targetGroupArn: text(),
    port: portNumber,
    fixedPort: onOrOff,
    interval: duration,
    timeout: duration,
    healthyOnly: onOrOff,
  } satisfies Record<keyof Parameters<typeof elbDiscovery>[0], forms.Form>),
};

const method = oneOf('method', Object.keys(discoveryMethods));

/** `dns:name=web,port=8199` as text, or `{ type, options }` as in code. */
export const discoveryForm: forms.CompoundForm = {
  argument: 'method:options',
  expected: 'static:ADDRESSES, dns:name=NAME or elb:elbName=NAME',
  collect(entries) {
    const parts = entries.flatMap(splitMethod);
    const isType = ({ path }: Entry) => fold(path[0]!) !== 'options';
    const named = assign({ type: method, options: text() }, parts.filter(isType));
    const type = valuesOf(named).type as keyof typeof discoveryMethods | undefined;
    if (!type) throw invalid(`${entries[0]!.label} needs a "type": ${method.expected}.`);
    const given = assign({ type: method, options: discoveryMethods[type] }, parts);
    return { options: type === 'static' ? [] : {}, ...valuesOf(given) };
  },
};

function splitMethod(entry: Entry): Entry[] {
  if (entry.path.length > 0) return [entry];
  const [type = '', ...rest] = typeof entry.value === 'string' ? entry.value.split(':') : [];
  if (!method.read(type.trim())) throw wrongValue(discoveryForm, entry);
  return [
    { ...entry, path: ['type'], value: type },
    { ...entry, path: ['options'], value: rest.join(':') },
  ];
}
