import type { Route } from './route.js';

/** A parameter in a route's path: `:name` is one segment, and `:key{.*}` has its own pattern. */
export const pathParameter = /:(\w+)(?:\{([^}]*)\})?/g;

export interface Match {
  readonly route: Route;
  /** Still percent-encoded. */
  readonly parameters: Readonly<Record<string, string | undefined>>;
}

const methods = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'];

/** Finds the first route that matches. */
export class Router {
  readonly #routes: { route: Route; prefix: string; pattern: RegExp }[];

  constructor(routes: readonly Route[]) {
    this.#routes = routes.map((route) => {
      const source = route.path
        .replace(/\.(?=\w)/g, '\\.')
        .replace(pathParameter, (_, name, pattern = '[^/]+') => `(?<${name}>${pattern})`);
      return { route, prefix: route.path.split(':')[0]!, pattern: new RegExp(`^${source}$`) };
    });
  }

  match(method: string, path: string): Match | undefined {
    // Node leaves the body out of the answer to a HEAD.
    const wanted = method === 'HEAD' ? 'GET' : method;
    for (const { route, prefix, pattern } of this.#routes) {
      const match = route.method === wanted && path.startsWith(prefix) && pattern.exec(path);
      if (match) return { route, parameters: match.groups ?? {} };
    }
    return undefined;
  }

  methodsOf(path: string): string[] {
    return methods.filter((method) => this.match(method, path));
  }
}
