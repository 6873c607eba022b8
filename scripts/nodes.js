// Runs tests on each version of Node that the packages support.

import { spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { cache, exitCodeOf, fail } from './child.js';

/** Major versions, oldest first. */
export const versions = [20, 22, 24, 26];

export const runningVersion = Number.parseInt(process.versions.node, 10);

/** The tests of sockets, HTTP and TLS, which is where versions of Node differ most. */
export const socketTests = [
  'apps/node/test/server.test.ts',
  'apps/node/test/secret.test.ts',
  'packages/links/test/encryption/',
  'examples/custom-transport/test/',
  'packages/client/test/',
  'packages/discovery/test/',
  'packages/http-api/test/',
  'packages/legacy/test/',
  'packages/transport-http/test/',
  'packages/transport-udp/test/',
  'test/bad-input.test.ts',
  'test/cluster.test.ts',
  'test/flood.test.ts',
  'test/node-cluster.test.ts',
];

/** Runs Vitest on each version in turn, even after a failure, and then says how each went. */
export async function testOn(chosen, vitestArgs) {
  // All are found first, so that a missing one does not show after minutes of tests.
  const nodes = new Map();
  for (const version of chosen) nodes.set(version, await findNode(version));

  const outcomes = [];
  for (const [version, node] of nodes) {
    console.log(`\nNode ${version}: ${node}`);
    // A test that starts `node` by name must get this one too.
    const env = { PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...vitestArgs];
    const hasPassed = (await exitCodeOf(node, vitest, { env })) === 0;
    outcomes.push(`Node ${version}: ${hasPassed ? 'passed' : 'FAILED'}`);
    if (!hasPassed) process.exitCode = 1;
  }
  console.log(outcomes.join('\n'));
}

async function findNode(version) {
  if (version < versions[0]) fail(`Node ${version} is too old. Choose ${versions[0]} or later.`);
  if (version === runningVersion) return process.execPath;

  const folder = join(cache, `node-${version}`);
  const node = join(folder, 'bin/node');
  if (!versionOf(node)) await installNode(version, folder);
  const found = versionOf(node);
  if (!found?.startsWith(`v${version}.`)) {
    fail(`${node} is ${found ?? 'broken'}, and not Node ${version}. Delete ${folder}, and retry.`);
  }
  return node;
}

async function installNode(version, folder) {
  const byHand = `unpack Node ${version} so that ${folder}/bin/node is its program`;
  if (!versionOf('micromamba')) {
    fail(`Node ${version} is missing. Install micromamba to have it fetched, or ${byHand}.`);
  }
  console.log(`Installing Node ${version} in ${folder}`);
  const from = ['--channel', 'conda-forge', `nodejs=${version}`];
  const code = await exitCodeOf('micromamba', ['create', '-qy', '--prefix', folder, ...from]);
  if (code !== 0) fail(`micromamba could not install Node ${version}. Retry, or ${byHand}.`);
}

/** `undefined` if the program does not run. */
function versionOf(program) {
  const { status, stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}
