import manifest from '../package.json' with { type: 'json' };

/** Read when it is built, so that it holds in an application's own bundle too. */
export const version: string = manifest.version;
