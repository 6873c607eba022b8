import { expect, test } from 'vitest';
import { createNetwork } from '../support/namespaces.js';

/** It uses nothing that the original lacked, and is given the cluster's URLs and its own name. */
const PROGRAM = `
  'use strict';
  const uncorded = require('uncorded');
  const [name, ...urls] = process.argv.slice(1);
  const level = (label) => (...args) => console.log(label, args[args.length - 1]);
  const log = { info: level('info'), warn: level('warn'), error: level('error'), child() {} };

  const db = uncorded.createServer({ log, discovery: { type: 'static', options: urls } });
  const tokens = db.createExpiringSet('tokens', { ttl: 600000, createId: (doc) => doc.from });
  tokens.add({ from: name });

  const report = setInterval(() => {
    console.log('holds', ['a', 'b', 'c'].filter((id) => tokens.get(id)).join('') + '.');
  }, 100);
  process.on('SIGUSR2', () => tokens.remove('c'));
  process.on('SIGTERM', () => {
    clearInterval(report);
    db._server.close();
  });`;

test("a program in the original's style runs unchanged with only TCP open", async () => {
  const network = createNetwork();
  const hosts = [1, 2, 3].map(() => network.addHost());
  for (const host of hosts) host.block({ only: 'udp' });
  const urls = hosts.map(({ ip }) => `http://${ip}:8199`);
  const programs = hosts.map((host, at) =>
    host.startNode(['--input-type=commonjs', '--eval', PROGRAM, 'abc'[at], ...urls]),
  );
  const [a, b, c] = programs;
  for (const program of programs) await program.printed(/^holds abc\.$/m);
  expect((await hosts[0].fetch(`${urls[1]}/`)).status).toBe(200);
  for (const program of programs) await program.printed(/^warn UDP seems blocked/m);
  expect(a.output.stdout + b.output.stdout).not.toContain('member dead');

  await c.kill('SIGKILL');
  for (const program of [a, b]) await program.printed(/member dead/);
  process.kill(a.pid, 'SIGUSR2');
  await b.printed(/member dead[\s\S]*^holds ab\.$/m);

  for (const program of [a, b]) {
    const { code, stdout, stderr } = await program.kill('SIGTERM');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).toMatch(/^info clustering enabled\n/);
    expect(stdout.match(/UDP seems blocked/g)).toHaveLength(1);
    expect(stdout).not.toMatch(/^error/m);
  }
});
