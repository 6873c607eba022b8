import { type Health, healthOf } from './findings.js';
import { labelOf, type Observation, suspectsAmong } from './observation.js';
import { absences, readiness } from './rules/members.js';
import { addresses, clocks, datagrams, refusals, states } from './rules/peers.js';
import { outages, quorum } from './rules/quorum.js';
import { stores } from './rules/stores.js';

const rules = [
  refusals,
  addresses,
  datagrams,
  clocks,
  states,
  stores,
  outages,
  quorum,
  readiness,
  absences,
];

/** What is wrong, as far as one member can tell. */
export function diagnose(observation: Observation): Health {
  const { deaths, members } = observation;
  const known = new Map([...deaths, ...members].map((it) => [it.id, it]));
  const evidence = {
    ...observation,
    suspects: suspectsAmong(members),
    nameOf: (id: string) => labelOf(id, known.get(id)),
  };
  return healthOf(rules.flatMap((rule) => [...rule(evidence)]));
}
