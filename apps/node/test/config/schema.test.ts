import { readFileSync } from 'node:fs';
import { createStore } from '@uncorded/store';
import { defaultLimits } from '@uncorded/store/internal';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { withDefaults } from '../../../../packages/member/src/limits.js';
import { report } from '../../src/cli/report.js';
import { flagOf, serveForms } from '../../src/cli/settings.js';
import { assign, valuesOf } from '../../src/config/assignments.js';
import { describeIssue } from '../../src/config/check-options.js';
import { discoveryMethods } from '../../src/config/compound-forms.js';
import { wholeNumber } from '../../src/config/forms.js';
import { limitShape } from '../../src/config/limits.js';
import { formsOf, option } from '../../src/config/option.js';
import { optionShape } from '../../src/config/schema.js';
import { variableOf } from '../../src/config/variables.js';
import { machine } from './machine.js';

const page = readFileSync(new URL('../../../../docs/configuration.md', import.meta.url), 'utf8');

/** The cells of the table under a heading, without their backticks. */
function tableUnder(heading) {
  const section = page.split(`## ${heading}\n`)[1].split('\n## ')[0];
  const rows = section.split('\n').filter((line) => line.startsWith('| `'));
  return rows.map((row) =>
    row
      .split('|')
      .slice(1)
      .map((cell) => cell.replaceAll('`', '').trim()),
  );
}

test('the reference has every option, with its flag, variable, default and description', () => {
  const rows = tableUnder('Options');
  expect(rows.map(([name]) => name)).toEqual(Object.keys(optionShape));
  for (const [name, text, fallback, meaning] of rows) {
    const schema = optionShape[name];
    expect(text).toBe(name in serveForms ? `${flagOf(name)}, ${variableOf(name)}` : 'code only');
    expect(meaning.toLowerCase()).toContain(schema.description.toLowerCase());
    const value = name === 'name' ? undefined : schema.parse(undefined);
    if (value !== undefined && typeof value !== 'object') expect(fallback).toMatch(`${value}`);
  }
});

test('the reference has every limit, with its default', () => {
  const defaults = withDefaults();
  const byMemory = [
    'maxBytes',
    'maxHeapBytes',
    'maxTopicQueueBytes',
    'maxTrackedKeys',
    'maxTrackedBytes',
    'maxAtomicBytes',
    'maxJobBytes',
    'maxLimiterBytes',
  ];
  const { fields } = serveForms.limits;
  const rows = tableUnder('Limits').map(([name, text, meaning]) => [
    name,
    text === 'by memory' ? text : fields[name].read(text.replaceAll(',', '')),
    meaning,
  ]);
  expect(rows).toEqual(
    Object.entries(limitShape).map(([name, { description }]) => [
      name,
      byMemory.includes(name) ? 'by memory' : defaults[name],
      expect.stringContaining(description.slice(1)),
    ]),
  );
});

test('the reference has every option of discovery', () => {
  const rows = Object.fromEntries(tableUnder('Discovery'));
  for (const type of ['dns', 'elb']) {
    expect(rows[type]).toBe(Object.keys(discoveryMethods[type].fields).join(', '));
  }
});

test.each(Object.keys(defaultLimits))("the schema and the store agree on %s's ceiling", (name) => {
  const { maxValue } = limitShape[name].unwrap();
  expect(() => createStore({ limits: { [name]: maxValue + 1 } })).toThrow(`to ${maxValue}`);
});

test('a secret shows in no error and no report', () => {
  const schema = z.number().refine((pin) => pin > 5000, { error: ({ input }) => `not ${input}` });
  const shape = {
    pin: option(schema, { description: 'a pin', form: wholeNumber(), secret: true }),
  };
  const forms = formsOf(shape);
  const given = (value) => assign(forms, [{ path: ['pin'], value, label: '--pin' }]);
  expect(() => valuesOf(given('hush'))).toThrow(/^--pin must be a whole number from 0 to \d+\.$/);

  const sources = given('1234');
  const options = valuesOf(sources);
  const [issue] = z.object(shape).safeParse(options).error.issues;
  expect(describeIssue(issue, sources, shape)[0]).toMatch(/^(?!.*1234).*from --pin/);
  expect(report({ options, sources, notices: [] }, forms)).toMatch(/^pin +\(hidden\) +--pin$/);
});

test('the report gives each value and its source', () => {
  const printed = report(machine({}, { UNCORDED_LIMITS: 'maxDepth=9' }).resolve({ port: '1' }));
  expect(printed).toMatch(/^port +1 +--port$/m);
  expect(printed).toMatch(/^cluster +"uncorded" +default$/m);
  expect(printed).toMatch(/^limits.maxDepth +9 +"maxDepth" in UNCORDED_LIMITS$/m);
});

test("the reference's two files say the same", () => {
  const [json, ini] = [...page.matchAll(/```(?:jsonc|ini)\n([^`]*)```/g)].map(([, text]) => text);
  const { path, resolve } = machine({ json, ini });
  expect(resolve({ config: path('ini') }).options).toEqual(
    resolve({ config: path('json') }).options,
  );
});
