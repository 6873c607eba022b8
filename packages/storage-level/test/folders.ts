import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { levelStorage } from '@uncorded/storage-level';
import { createStore } from '@uncorded/store';
import { expect, onTestFinished } from 'vitest';

export function emptyFolder() {
  const path = fs.mkdtempSync(join(tmpdir(), 'uncorded-'));
  onTestFinished(() => fs.rmSync(path, { recursive: true, force: true }));
  return path;
}

export function copyOf(folder) {
  const path = emptyFolder();
  fs.cpSync(folder, path, { recursive: true });
  return path;
}

/** A copy that is not known for one, so that it loads as the original would. */
export function cloneOf(folder) {
  const path = copyOf(folder);
  fs.rmSync(join(path, '.identity'));
  return path;
}

export const filesIn = (path) =>
  Object.fromEntries(
    fs.readdirSync(path).map((name) => [name, fs.readFileSync(join(path, name), 'latin1')]),
  );

export const fileIn = (path, pattern) =>
  join(
    path,
    fs.readdirSync(path).findLast((name) => pattern.test(name)),
  );

export const bytesIn = (path) =>
  fs
    .readdirSync(path)
    .map((name) => fs.statSync(join(path, name), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, size) => sum + size);

/** A loaded storage, with text for bytes. */
export async function open(path, options = {}) {
  const recoveries = [];
  const storage = levelStorage({ path, onRecovery: (text) => recoveries.push(text), ...options });
  onTestFinished(() => storage.close());
  const loaded = [...(await storage.load())];
  return {
    state: Object.fromEntries(loaded.map(([key, bytes]) => [key, Buffer.from(bytes).toString()])),
    recoveries,
    identity: storage.identity(),
    write(changes, { sync = false } = {}) {
      const toBytes = ([key, text]) => [key, text === undefined ? text : Buffer.from(text)];
      return storage.write(new Map(Object.entries(changes).map(toBytes)), { sync });
    },
    close: () => storage.close(),
  };
}

export async function read(path) {
  const { state, recoveries, close } = await open(path);
  await close();
  return { state, recoveries };
}

export async function identityOf(path) {
  const { identity, close } = await open(path);
  await close();
  return identity;
}

export async function openStore(path, options = {}) {
  const store = createStore({ storage: levelStorage({ path }), ...options });
  onTestFinished(() => store.close());
  await store.loaded;
  return store;
}

/** Twice, since a refusal must not wear off. */
export async function expectRefusal(path, code, reason, options = {}) {
  for (let attempt = 0; attempt < 2; attempt++) {
    const error = await open(path, options).catch((error) => error);
    expect(error).toMatchObject({ code, path, message: expect.stringMatching(reason) });
    expect(error.message).toContain(path);
  }
}
