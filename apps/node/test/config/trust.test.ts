import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli, startNode } from '../../../../test/support/processes.js';
import { report } from '../../src/cli/report.js';
import { resolveServe } from '../../src/cli/settings.js';
import { parseOptions } from '../../src/options.js';

const [first, second] = ['A'.repeat(43), 'b-_'.repeat(15)];
const nowhere = { env: {} };

function fileOf(content) {
  const folder = mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'secret'), content);
  return join(folder, 'secret');
}

function refusalOf(options) {
  try {
    parseOptions(options, nowhere);
  } catch (error) {
    expect(error.code).toBe('INVALID_OPTION');
    return error.message;
  }
  throw new Error('It was accepted.');
}

test('a secret turns the plain-text stream off, unless that is asked for', () => {
  const legacy = (options) => parseOptions(options, nowhere).legacy;
  expect([legacy({}), legacy({ secret: first }), legacy({ secret: first, legacy: true })]).toEqual([
    true,
    false,
    true,
  ]);
});

test.each([['hunter2'], [''], [[]], [[first, 'hunter2']], [`hunter2 ${first}`], [42]])(
  'the secret %j is refused, and not shown',
  (secret) => {
    const message = refusalOf({ secret });
    expect(message).toContain('uncorded keygen');
    expect(message).not.toMatch(/hunter2|AAAA/);
  },
);

test.each([
  ['a last line end', `${first}\n${second}\n`],
  ['a BOM, CRLF, blank lines and a comment', `\ufeff# rotated\r\n\r\n ${first} \r\n${second}`],
  ['UTF-16', Buffer.from(`\ufeff${first}\r\n${second}\r\n`, 'utf16le')],
])('a secret file may have %s', (_, content) => {
  expect(parseOptions({ secretFile: fileOf(content) }, nowhere).secrets).toEqual([first, second]);
});

test('the command reads its secret file once, so it may be a pipe', async () => {
  const under = ['sh', '-c', `exec "$@" <<END\n${first}\nEND`, 'sh'];
  const member = startNode([cli, '--port', '0', '--secret-file', '/dev/stdin'], { under });
  const [, address] = await member.printed(/"address":"([^"]+)".*"msg":"serving"/);
  expect((await fetch(`http://${address}/sets/a`)).status).toBe(404);
});

test('a secret file that is empty, weak or missing is an error that names it', () => {
  for (const secretFile of [fileOf(''), fileOf('hunter2\n'), join(fileOf(''), '..', 'missing')]) {
    expect(refusalOf({ secretFile })).toContain(secretFile);
    expect(refusalOf({ secretFile })).not.toContain('hunter2');
  }
  expect(refusalOf({ secret: first, secretFile: fileOf(first) })).toContain('only one');
});

test('secrets and the token come from variables, and are hidden in the report', () => {
  const env = { UNCORDED_SECRET: `${first}, ${second},`, UNCORDED_TOKEN: 'hunter2' };
  const resolved = resolveServe({}, { env });
  expect(parseOptions(resolved.options, nowhere)).toMatchObject({
    secrets: [first, second],
    token: 'hunter2',
  });
  expect(report(resolved)).not.toMatch(/hunter2|AAAA/);
});

test('allow takes ranges and addresses, and names what is neither', () => {
  const allow = ['127.1.0.0/16', '127.0.0.9', '::1/128', '::/0'];
  expect(parseOptions({ allow }, nowhere).allow).toEqual(allow);
  for (const wrong of ['127.0.0.0/33', 'localhost', '127.0.0.0/', '127.0/8']) {
    expect(refusalOf({ allow: wrong })).toContain(wrong);
  }
});
