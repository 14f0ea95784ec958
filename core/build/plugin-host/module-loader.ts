import { Console } from 'node:console';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { ownScript } from '../../base/code-cache';
import { savedText } from '../../base/saved-text';
import { loggable } from './event-object';
import type { compileModule } from './compile-module';

type Exports = Record<string, unknown>;

const ENDINGS = ['', '.ts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];
/** These are in a scope around the file's, as an ES module may declare the same names. */
const GLOBALS = 'module, __filename, __dirname, __importMeta, console';

/** A plugin's line is found in an error's stack, and Node's or a library's frames can fill the usual ten. */
const STACK_FRAMES = 50;

/** A file that could not be compiled. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number | undefined,
  ) {
    super(message);
  }
}

/** By file, as the plugins are loaded again for a trace that needs sorting, and for each added file. */
const compilations = new Map<string, { source: string; code: string }>();

let standardError: Console | undefined;
/** What a plugin logs goes to standard error, as standard output is for results. */
const pluginConsole = new Proxy(console, {
  get(_console, name) {
    const member: unknown = Reflect.get((standardError ??= new Console(process.stderr)), name);
    // These two look past the way in which an event shows itself.
    if (name !== 'dir' && name !== 'table') return member;
    return (value: unknown, ...rest: unknown[]) =>
      Reflect.apply(member as Console['dir'], standardError, [
        Array.isArray(value) ? value.map(loggable) : loggable(value),
        ...rest,
      ]);
  },
});

/**
 * Runs plugin files and the files that they import. Node's own cache is not used for them, so each loader gives
 * fresh module state. Compiling keeps every line where it is, so stack traces need no source map.
 */
export class ModuleLoader {
  /** The files that another one has imported. */
  readonly imported: Set<string> = new Set();
  private readonly modules = new Map<string, { exports: Exports }>();
  private compileModule: typeof compileModule | undefined;

  has(file: string): boolean {
    return this.modules.has(file);
  }

  /** Gives the file's exports. Only this file, and not those that it imports, may `await` at its top level. */
  async load(file: string): Promise<Exports> {
    // The built-ins are compiled already, and loading the compiler would slow every start.
    if (extname(file) !== '.cjs') this.compileModule ??= (await import('./compile-module')).compileModule;
    Error.stackTraceLimit = Math.max(Error.stackTraceLimit, STACK_FRAMES);
    if (!this.modules.has(file)) await this.run(file, 'async ');
    return this.modules.get(file)!.exports;
  }

  private run(file: string, prefix: string): unknown {
    const module = { exports: {} };
    const source = savedText(readFileSync(file));
    const body = extname(file) === '.json' ? `module.exports = ${source}` : this.compiled(source, file);
    let script: Script;
    try {
      const code = `(${GLOBALS}) => ${prefix}function (exports, require) {${body}\n}`;
      script =
        dirname(file) === join(__dirname, 'plugins') ? ownScript(code, file) : new Script(code, { filename: file });
    } catch (error) {
      const line = Number(/:(\d+)$/m.exec((error as Error).stack ?? '')?.[1]);
      throw new SourceError(`SyntaxError: ${(error as Error).message}`, file, line || undefined);
    }
    this.modules.set(file, module);
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    const require = (name: string): unknown => this.require(name, file);
    return script.runInThisContext()(module, file, meta.dirname, meta, pluginConsole)(module.exports, require);
  }

  private compiled(source: string, file: string): string {
    if (extname(file) === '.cjs') return source;
    if (compilations.get(file)?.source !== source) compilations.set(file, { source, code: this.compile(source, file) });
    return compilations.get(file)!.code;
  }

  private compile(source: string, file: string): string {
    try {
      return this.compileModule!(source, /\.[cm]?ts$/i.test(file));
    } catch (error) {
      const { message, loc } = error as Error & { loc?: { line: number } };
      throw new SourceError(`SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, '')}`, file, loc?.line);
    }
  }

  private require(name: string, from: string): unknown {
    if (name === 'wakeline/plugin') return {};
    if (!name.startsWith('.')) return createRequire(from)(name);
    const path = resolve(dirname(from), name);
    const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/\.js$/, '.ts')];
    const file = candidates.find(isFile);
    if (file === undefined) throw new Error(`Cannot find ${name}.`);
    this.imported.add(file);
    if (!this.modules.has(file)) this.run(file, '');
    return this.modules.get(file)!.exports;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
