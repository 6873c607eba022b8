import { inert } from '@uncorded/log';
import type { Command } from 'commander';
import { connect, remoteCommand, remoteOf } from '../remote.js';

const examples = `
It asks the members at --url and those that they list, and exits with 1 if it finds a fault.

Examples:
  uncorded doctor
  uncorded doctor --url 127.0.0.1:8199,127.0.0.1:8200     members that should be one cluster`;

export function addDoctorCommands(program: Command): void {
  remoteCommand(program, 'doctor')
    .description('ask each member, and explain what is wrong')
    .addHelpText('after', examples)
    .action(doctor);
}

async function doctor(_flags: unknown, command: Command): Promise<void> {
  const { urls, token, json } = remoteOf(command);
  const [{ diagnose, isInDoubt }, { examine }, { isFault, membersOf, reportOf }] =
    await Promise.all([import('./diagnose.js'), import('./examine.js'), import('./report.js')]);
  const client = await connect(command);
  try {
    const examination = await examine(client, { urls, hasToken: token !== undefined, isInDoubt });
    const findings = diagnose(examination);
    const isHealthy = !findings.some(isFault);
    process.stdout.write(
      json
        ? `${inert(JSON.stringify({ isHealthy, members: membersOf(examination), findings }))}\n`
        : reportOf(examination, findings),
    );
    if (!isHealthy) process.exitCode = 1;
  } finally {
    await client.close();
  }
}
