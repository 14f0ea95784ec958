// Compiling Wakeline's own files takes a fifth of a short command, so the build keeps V8's code for those that loading needs.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/** Another V8 cannot use it, and does not even find it. scripts/warm-up.cjs writes these. */
const cacheOf = (file: string): string => `${file}.${process.versions.v8}-${process.arch}.cache`;

/** Compiles one of the bundle's files. The cache lies beside the file, so it is trusted no more than that is. */
export function ownScript(source: string, file: string): Script {
  const cachedData = existsSync(cacheOf(file)) ? readFileSync(cacheOf(file)) : undefined;
  return new Script(source, { filename: file, cachedData });
}

/** Makes `require` compile the parts of the bundle through `ownScript`. */
export function useCodeCache(folder: string): void {
  const { extensions } = createRequire(`${folder}/`);
  const plain = extensions['.js'];
  extensions['.js'] = (module, file) => {
    if (!file.endsWith('.part.js') || dirname(file) !== folder) return plain(module, file);
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    ownScript(source, file).runInThisContext()(module.exports, createRequire(file), module, file, folder);
  };
}
