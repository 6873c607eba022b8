import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatAddress } from '@uncorded/transport';
import { isWildcard } from '../advertise.js';
import { type Assignment, assign } from './assignments.js';
import { type Entry, fold, invalid } from './entry.js';
import { type CompoundForm, group, list, portNumber, text } from './forms.js';

/** Something to tell the user once there is a logger. */
export interface Notice {
  readonly level: 'info' | 'warn';
  readonly message: string;
}

/** Accepted and never read, so that the token can reach no tag, log or error. */
const unused: CompoundForm = { expected: 'anything', collect: () => undefined };

const sections = {
  API: group({ Bind: text() }),
  Peering: group({
    Name: text(),
    BindAddr: text(),
    BindPort: portNumber,
    AdvertiseAddress: text(),
    AdvertisePort: portNumber,
    Join: list('addresses'),
    Block: unused,
    Federation: { ...group({ NodeName: text(), APIIngress: text(), Token: unused }), secret: true },
  }),
  Server: group({ DBPath: text() }),
};

/**
 * It takes one of YzmaDB's own keys. A section's name is not enough: `[server]` is a common guess,
 * and must not put a member on all interfaces.
 */
export function isYzmaFile(entries: readonly Entry[]): boolean {
  const keys = Object.entries(sections).flatMap(([section, { fields }]) =>
    Object.keys(fields).map((key) => fold(`${section}.${key}`)),
  );
  return entries.some(({ path }) => keys.includes(fold(path.slice(0, 2).join('.'))));
}

/** `api` with nothing under it is Uncorded's own switch. */
export function isYzmaEntry({ path, value }: Entry): boolean {
  const section = fold(path[0]!);
  if (section === 'api') return path.length > 1 || (typeof value === 'object' && value !== null);
  return section === 'peering' || section === 'server';
}

/** The options that the sections of YzmaDB's file stand for. */
export function readYzma(entries: readonly Entry[], cwd: string, notices: Notice[]): Assignment[] {
  const warn = (message: string) => notices.push({ level: 'warn', message });
  // YzmaDB passed over unknown keys, and took an empty string for no value.
  const given = assign(
    sections,
    entries.filter(({ value }) => value !== ''),
    { onUnknown: warn },
  );
  const find = (key: string) => given.find(({ path }) => path.at(-1) === key);
  const as = (option: string, source: Assignment | undefined, read = source?.read) =>
    source && read ? [{ path: [option], label: source.label, read }] : [];

  const tags = ['NodeName', 'APIIngress'].flatMap((key) => find(key) ?? []);
  const dbPath = find('DBPath');
  return [
    ...as('apiBind', find('Bind')),
    ...as('name', find('Name')),
    ...as('host', find('BindAddr')),
    { path: ['host'], label: "YzmaDB's default", read: () => '0.0.0.0' },
    ...as('port', find('BindPort')),
    ...as('advertise', find('AdvertiseAddress') ?? find('AdvertisePort'), () => advertised(find)),
    ...as('join', find('Join')),
    ...as('tags', tags[0], () => Object.fromEntries(tags.map((it) => [it.path.at(-1), it.read()]))),
    ...as('dataDir', dbPath, () => dataFolder(resolve(cwd, `${dbPath?.read()}`), notices)),
  ];
}

function advertised(find: (key: string) => Assignment | undefined): string | undefined {
  const read = (key: string) => find(key)?.read();
  const hosts = [read('AdvertiseAddress'), read('BindAddr')] as (string | undefined)[];
  const [named, bound] = hosts.map((it) => (it && !isWildcard(it) ? it : undefined));
  const port = read('AdvertisePort') as number | undefined;
  if (!port || port === read('BindPort')) return named;
  const host = named ?? bound;
  if (host) return formatAddress(host, port);
  throw invalid(`${find('AdvertisePort')?.label} differs from BindPort, so set AdvertiseAddress.`);
}

/** Once the folder beside a BoltDB file exists it stays in use, even if that file is deleted. */
function dataFolder(dbPath: string, notices: Notice[]): string {
  const beside = `${dbPath}.uncorded`;
  const isTaken = existsSync(dbPath) && !statSync(dbPath).isDirectory();
  const folder = isTaken || existsSync(beside) ? beside : dbPath;
  const message = `data is kept in the folder ${folder}`;
  notices.push(
    isTaken
      ? {
          level: 'warn',
          message: `${message}; ${dbPath} is left untouched, and BoltDB data is not imported`,
        }
      : { level: 'info', message },
  );
  return folder;
}
