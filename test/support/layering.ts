import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';
import { importsOf } from './imports.js';
import { entriesOf, manifestOf, packageFolders } from './workspace.js';

const entries = new Set(packageFolders.flatMap(entriesOf));

const portable = ['packages/crdt', 'packages/error'];
const socketFree = ['packages/swim/src/', 'packages/store/src/', 'packages/member/src/'];
const socketModule =
  /^((node:)?(net|dgram|tls|dns|https?|http2)|undici|hono|@hono\/[^/]+|@uncorded\/transport-[^/]+)(\/|$)/;
const nodeGlobals = new Set(
  'Buffer NodeJS process require global setImmediate clearImmediate __dirname __filename'.split(
    ' ',
  ),
);

/** What a source file does against the rules, given the packages that its own may import. */
export function violationsIn(file: string, source: string, mayImport: string[]): string[] {
  const folder = file.split('/').slice(0, 2).join('/');
  const { dependencies, devDependencies, peerDependencies } = manifestOf(folder);
  const isPortable = portable.includes(folder);
  // The build puts a `devDependency` inside. Of ours, only a portable package may take one so.
  const inside = Object.keys(devDependencies ?? {}).filter(
    (name) => isPortable || !name.startsWith('@uncorded/'),
  );
  const declared = [...Object.keys({ ...dependencies, ...peerDependencies }), ...inside];
  const isSocketFree = socketFree.some((prefix) => file.startsWith(prefix));

  function faultOf(specifier: string): string | undefined {
    if (specifier.startsWith('.')) {
      const target = posix.join(posix.dirname(file), specifier);
      if (target === `${folder}/package.json`) return undefined;
      return target.startsWith(`${folder}/src/`) ? undefined : 'is outside the package';
    }
    if (isSocketFree && socketModule.test(specifier)) return 'opens sockets';
    if (isBuiltin(specifier)) return isPortable ? 'is a Node API' : undefined;
    const [, name] = /^((?:@[^/]+\/)?[^/]*)/.exec(specifier)!;
    if (name.startsWith('@uncorded/')) {
      if (!mayImport.includes(name.slice('@uncorded/'.length))) return 'is against the layering';
      if (!entries.has(specifier)) return 'is not an entry';
    }
    return declared.includes(name) ? undefined : 'is not a declared dependency';
  }

  const violations = importsOf(source).flatMap((specifier) => {
    const fault = faultOf(specifier);
    return fault ? [`${specifier} ${fault}`] : [];
  });
  if (isPortable) violations.push(...nodeGlobalsIn(source).map((name) => `${name} is a Node API`));
  return violations;
}

function nodeGlobalsIn(source: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isIdentifier(node) && nodeGlobals.has(node.text)) found.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest));
  return found;
}
