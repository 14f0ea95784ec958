import { transform, type Transform } from 'sucrase';
import { parse, type Token } from 'sucrase/dist/parser/index.js';

const DECLARATIONS = ['const', 'let', 'var'];

/** Turns an ES module into the body of a CommonJS one, with every line where it was. */
export function compileModule(source: string, typeScript: boolean): string {
  const transforms: Transform[] = typeScript ? ['typescript', 'imports'] : ['imports'];
  return transform(prepare(source.replace(/^#!.*/, ''), typeScript), { transforms, disableESTransforms: true }).code;
}

/** Rewrites what sucrase would leave unable to run. */
function prepare(source: string, typeScript: boolean): string {
  const { tokens } = parse(source, false, typeScript, false);
  const words = tokens.map(({ start, end, isType }) => (isType ? '' : source.slice(start, end)));
  const changes = new Map<number, string>();
  for (const [at, word] of words.entries()) {
    const next = words[at + 1];
    if (word === 'import' && next === '.' && words[at + 2] === 'meta') {
      changes
        .set(at, '__importMeta')
        .set(at + 1, '')
        .set(at + 2, '');
    } else if (DECLARATIONS.includes(word) && next === 'require' && tokens[at].scopeDepth === 0) {
      // Compiled imports call `require` too, so that of `createRequire` must not shadow it.
      changes.set(at, 'var');
    } else if (word === 'export' && DECLARATIONS.includes(next)) {
      // sucrase exports only the first variable of a statement.
      for (const comma of commasBetweenVariables(tokens, words, at)) changes.set(comma, `; export ${next} `);
    }
  }
  return tokens
    .map(
      ({ start, end }, at) =>
        source.slice(tokens[at - 1]?.end ?? 0, start) + (changes.get(at) ?? source.slice(start, end)),
    )
    .join('');
}

function commasBetweenVariables(tokens: Token[], words: string[], statement: number): number[] {
  const commas = [];
  let depth = 0;
  for (let at = statement; at < (tokens[statement].rhsEndIndex ?? 0); at++) {
    if (words[at] === '=') at = (tokens[at].rhsEndIndex ?? at + 1) - 1;
    else if (words[at] === '{' || words[at] === '[') depth++;
    else if (words[at] === '}' || words[at] === ']') depth--;
    else if (words[at] === ',' && depth === 0) commas.push(at);
  }
  return commas;
}
