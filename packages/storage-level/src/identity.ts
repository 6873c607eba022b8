// A folder has a random id, which no copy of it keeps. A copy is known by what no tool can copy:
// when its files were made. Neither the path nor the device counts, since a volume may be mounted anywhere.

import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { damaged } from './errors.js';
import { LABEL_FILE } from './label.js';
import { hashOf } from './ledger.js';

/** The id, and how the witness and the label were when it was written. */
const IDENTITY_FILE = '.identity';
/** An empty file that is made anew at each start and close, so that a backup has an earlier one. */
const WITNESS_PREFIX = '.witness-';

/** Inode numbers and times, in decimal. A time of birth is `0` where the system keeps none. */
interface Traits {
  readonly inode: string;
  readonly changed: string;
  readonly born: string;
  readonly labelBorn: string;
}

export interface Identity extends Traits {
  readonly id: string;
  readonly witness: string;
}

export const newId = () => randomBytes(12).toString('hex');

/** `undefined` if the folder has none yet. */
export async function findIdentity(path: string) {
  const text = await fs.readFile(join(path, IDENTITY_FILE), 'latin1').catch(ifMissing);
  if (text === undefined) return undefined;
  const identity = readIdentity(path, text);
  const traits = await traitsOf(path, identity.witness).catch(ifMissing);
  return { id: identity.id, isCopy: !traits || !areSameFiles(identity, traits) };
}

/** A power cut leaves the earlier identity or this one, each with its witness. */
export async function saveIdentity(path: string, id: string): Promise<void> {
  const witness = newId();
  const witnessFile = WITNESS_PREFIX + witness;
  const draft = join(path, `${IDENTITY_FILE}.new`);
  await fs.writeFile(join(path, witnessFile), '', { mode: 0o600, flush: true });
  const text = writeIdentity({ id, witness, ...(await traitsOf(path, witness)) });
  await fs.writeFile(draft, text, { mode: 0o600, flush: true });
  await fs.rename(draft, join(path, IDENTITY_FILE));
  await syncNames(path);
  for (const name of await fs.readdir(path)) {
    if (name.startsWith(WITNESS_PREFIX) && name !== witnessFile) await fs.rm(join(path, name));
  }
}

export function areSameFiles(then: Traits, now: Traits, platform = process.platform): boolean {
  const isSameInode = then.inode === now.inode;
  // Some mounts number inodes anew each time, and `chown` moves the time of the last change.
  if (then.born === '0' || now.born === '0') return isSameInode || then.changed === now.changed;
  // Only Linux has no call that sets a time of birth.
  const isBornSame = then.born === now.born && then.labelBorn === now.labelBorn;
  return isBornSame && (isSameInode || platform === 'linux');
}

async function traitsOf(path: string, witness: string): Promise<Traits> {
  const stat = (name: string) => fs.stat(join(path, name), { bigint: true });
  const [folder, label, file] = [
    await stat('.'),
    await stat(LABEL_FILE),
    await stat(WITNESS_PREFIX + witness),
  ];
  // Without `statx`, Node gives the time of the last change in its place.
  const knowsBirths = folder.birthtimeNs !== folder.ctimeNs;
  // Births are in milliseconds, since Deno gives no more, and a folder may pass between runtimes.
  return {
    inode: `${file.ino}`,
    changed: `${file.ctimeNs}`,
    born: `${knowsBirths ? file.birthtimeMs : 0}`,
    labelBorn: `${label.birthtimeMs}`,
  };
}

export function writeIdentity({ id, witness, inode, changed, born, labelBorn }: Identity): string {
  const text = [id, witness, inode, changed, born, labelBorn].join(' ');
  return `${text} ${hashOf(IDENTITY_FILE, text)}\n`;
}

export function readIdentity(path: string, text: string): Identity {
  const [id = '', witness = '', inode = '', changed = '', born = '', labelBorn = ''] =
    text.split(' ');
  const identity = { id, witness, inode, changed, born, labelBorn };
  if (writeIdentity(identity) === text) return identity;
  throw damaged(path, `the file ${IDENTITY_FILE} makes no sense`);
}

/** Windows and some mounts cannot sync a folder, and need not. */
async function syncNames(path: string): Promise<void> {
  const folder = await fs.open(path);
  await folder.sync().catch(() => {});
  await folder.close();
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}
