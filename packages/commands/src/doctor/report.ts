import { type Finding, findingKinds } from '@uncorded/health';
import { counted, inert } from '@uncorded/log';
import { knownMembers } from './diagnose.js';
import { type Examination, latest } from './examination.js';

export function membersOf(examination: Examination) {
  const known = knownMembers(examination);
  return examination.answered.map((member) => {
    const { id, version, ready, links, store } = latest(member);
    const { name = '', address = '' } = known.get(id!) ?? {};
    const { records, stateHash } = store;
    const { url } = member;
    return { id, name, address, url, version, ready, links: links.open, records, stateHash };
  });
}

/** The members that answered, then the findings of each kind under one cure, then the verdict. */
export function reportOf(examination: Examination, findings: readonly Finding[]): string {
  const lines = [`Asked ${counted(examination.answered.length, 'member')}:`];
  for (const { name, address, version, ready, links, records } of membersOf(examination)) {
    const facts = [
      ready ? 'ready' : 'not ready',
      counted(links, 'link'),
      counted(records, 'record'),
    ];
    lines.push(`  ${name} (${address}): ${facts.join(', ')}, version ${version}`);
  }
  for (const code of new Set(findings.map((it) => it.code))) {
    const ofKind = findings.filter((it) => it.code === code);
    // A member of a later release may give a code that this one does not know.
    const [title] = findingKinds[code] ?? ['A member reports a problem'];
    const label = ofKind.some(isFault) ? 'FAULT' : 'Warning';
    lines.push('', `${label}: ${title} [${code}]`);
    lines.push(...ofKind.map(({ message }) => `  ${message}`), `  Cure: ${ofKind[0]!.advice}`);
  }
  const faults = findings.filter(isFault).length;
  const warnings = findings.length - faults;
  const verdict = faults > 0 ? counted(faults, 'fault') : 'no fault';
  lines.push('', `Found ${verdict}${warnings > 0 ? ` and ${counted(warnings, 'warning')}` : ''}.`);
  // Names and messages come from members, and must not drive the terminal.
  return lines.map((line) => `${inert(line)}\n`).join('');
}

export const isFault = ({ severity }: Finding): boolean => severity === 'fault';
