import { inert } from '@uncorded/log';
import type { Command } from 'commander';
import { remoteCommand, remoteOf, withClient } from '../remote.js';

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
  const { examine } = await import('./examine.js');
  const { diagnose } = await import('./diagnose.js');
  const { isFault, membersOf, reportOf } = await import('./report.js');
  await withClient(command, async (client) => {
    const examination = await examine(client, { urls, hasToken: token !== undefined });
    const findings = diagnose(examination);
    const isHealthy = !findings.some(isFault);
    process.stdout.write(
      json
        ? `${inert(JSON.stringify({ isHealthy, members: membersOf(examination), findings }))}\n`
        : reportOf(examination, findings),
    );
    if (!isHealthy) process.exitCode = 1;
  });
}
