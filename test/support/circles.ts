import { posix } from 'node:path';
import { importsOf } from './imports.js';

/** One circle for each import that closes one, as `a -> b -> a`. */
export function circlesIn(imports: Record<string, string[]>): string[] {
  const circles: string[] = [];
  const finished = new Set<string>();
  function visit(name: string, path: string[]): void {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(' -> '));
    else if (!finished.has(name)) {
      for (const imported of imports[name] ?? []) visit(imported, [...path, name]);
      finished.add(name);
    }
  }
  for (const name of Object.keys(imports)) visit(name, []);
  return circles;
}

/** Imports of types count, and so do those that are put off with `import()`. */
export function circlesAmongFiles(sources: Record<string, string>): string[] {
  const imports = Object.entries(sources).map(([file, source]) => [
    file,
    importsOf(source)
      .filter((specifier) => specifier.startsWith('.'))
      .map((specifier) => posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts')),
  ]);
  return circlesIn(Object.fromEntries(imports));
}
