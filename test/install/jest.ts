import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, test } from 'vitest';
import { entriesOf } from '../support/workspace.js';
import { installInto, outputsOf } from './application.js';

const versions = [29, 30];
const environments = ['node', 'jsdom'];

/** Runs `fixtures/members.test.cjs` in the application, under Jest with no configuration. */
export function testJestIn(application: string, scratch: string) {
  const modulesOf = (version: number) => join(scratch, `jest-${version}/node_modules`);

  describe.concurrent('Jest', () => {
    beforeAll(async () => {
      const suite = 'members.test.cjs';
      copyFileSync(new URL(`fixtures/${suite}`, import.meta.url), join(application, 'a.test.js'));
      const install = (version: number) =>
        installInto(join(scratch, `jest-${version}`), [
          `jest@${version}`,
          `jest-environment-jsdom@${version}`,
        ]);
      await Promise.all(versions.map(install));
    });

    test.for(versions.flatMap((version) => environments.map((name) => [version, name])))(
      '%s passes a suite with live members, in its %s environment',
      async ([version, name], { expect }) => {
        const jest = join(modulesOf(version), 'jest/bin/jest.js');
        const environment = join(modulesOf(version), `jest-environment-${name}`);
        const args = [jest, '--json', '--env', environment, '--cacheDirectory', '../cache'];
        // Under jsdom, BullMQ itself gets a build of msgpackr that Jest cannot load.
        const loads = (entry) => name === 'node' || entry !== 'uncorded/bullmq';
        const env = { ENTRIES: entriesOf('.').filter(loads).join() };
        const { stdout, stderr } = await outputsOf(application, process.execPath, args, env);
        expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 7 });
        expect(stderr).not.toMatch(/did not exit|torn down/);
      },
    );
  });
}
