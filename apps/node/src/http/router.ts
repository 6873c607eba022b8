import type { Params, Result, Router } from 'hono/router';

/** A parameter in a route's path, with its pattern if it has one. */
export const pathParameter = /:(\w+)(?:\{([^}]*)\})?/g;

/**
 * Finds the first route that matches. A key may be empty or hold slashes, which hono's quick
 * router refuses, and its other one takes a tenth of a read's time.
 */
export class FirstMatchRouter<Handler> implements Router<Handler> {
  readonly name = 'FirstMatchRouter';
  readonly #byMethod = new Map<string, { prefix: string; pattern: RegExp; handler: Handler }[]>();

  add(method: string, path: string, handler: Handler): void {
    const source = path
      .replace(/\.(?=\w)/g, '\\.')
      .replace(pathParameter, (_, name, pattern = '[^/]+') => `(?<${name}>${pattern})`);
    const routes = this.#byMethod.get(method) ?? [];
    routes.push({ prefix: path.split(':')[0]!, pattern: new RegExp(`^${source}$`), handler });
    this.#byMethod.set(method, routes);
  }

  match(method: string, path: string): Result<Handler> {
    for (const { prefix, pattern, handler } of this.#byMethod.get(method) ?? []) {
      const match = path.startsWith(prefix) && pattern.exec(path);
      if (match) return [[[handler, (match.groups ?? {}) as Params]]];
    }
    return [[]];
  }
}
