import { runProgram } from './processes.js';

const marker = '@@example@@';
const claim = /^(.*?)\s*\/\/ => ?(.*)$/;

// Stands in for `console.log` on a line that claims an output, and says which line is printing.
const prelude =
  'const logFrom = (line) => (...values) => console.log(' +
  `'${marker}' + JSON.stringify([line, process.getBuiltinModule('util').format(...values)]));`;

/** The `js` blocks of a Markdown text, each with the line on which its code begins. */
export function examplesIn(markdown: string): { line: number; code: string }[] {
  const text = markdown.replaceAll('\r\n', '\n');
  return [...text.matchAll(/^ *```(?:js|javascript)\b.*\n([\s\S]*?)^ *```/gm)].map((match) => ({
    line: text.slice(0, match.index).split('\n').length + 1,
    code: match[1],
  }));
}

/** By heading, the code that the `diff` block in that section leaves. */
export function changesIn(markdown: string): Map<string, string> {
  const sections = markdown.replaceAll('\r\n', '\n').split(/^#+ /m);
  return new Map(
    sections.flatMap((section) => {
      const [, heading, diff] = /^(.*)[\s\S]*?^```diff\n([\s\S]*?)^```/m.exec(section) ?? [];
      return diff ? [[heading, diff.replace(/^-.*\n|^[+ ]/gm, '')]] : [];
    }),
  );
}

/** Runs an example from inside a package, and lists what went wrong. */
export async function faultsOf(code: string, cwd: string): Promise<string[]> {
  const claims = new Map<number, string>();
  const faults: string[] = [];
  const lines = code.split('\n').map((text, line) => {
    const match = claim.exec(text);
    if (!match) return text;
    if (!match[1].includes('console.log(')) faults.push(`no console.log on the line: ${text}`);
    else claims.set(line, match[2]);
    return text.replace('console.log(', `logFrom(${line})(`);
  });
  const type = code.includes('require(') ? 'commonjs' : 'module';
  const result = await runProgram(prelude + lines.join('\n'), { cwd, type });
  if (result.code !== 0) return [`exited with ${result.code ?? result.signal}: ${result.stderr}`];

  const printed = result.stdout
    .split('\n')
    .filter((text) => text.startsWith(marker))
    .map((text) => JSON.parse(text.slice(marker.length)));
  for (const [line, claimed] of claims) {
    const texts = printed.filter(([from]) => from === line).map(([, text]) => oneLine(text));
    if (texts.includes(oneLine(claimed))) continue;
    faults.push(`claims ${claimed} but printed ${texts.join(', ') || 'nothing'}`);
  }
  return faults;
}

/** Node breaks a long object over several lines, and a comment has only one. */
const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();
