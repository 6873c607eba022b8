export const collectionKinds = ['set', 'map', 'session-map', 'counters', 'cache'] as const;

export type CollectionKind = (typeof collectionKinds)[number];

/** Sets and maps share their names. Each other kind has its own. */
export const sharesNames = (kind: CollectionKind): boolean => kind === 'set' || kind === 'map';

/** Equal for two collections that may not both exist. */
export const qualifiedName = ({ kind, name }: { kind: CollectionKind; name: string }): string =>
  `${sharesNames(kind) ? '' : kind}:${name}`;
