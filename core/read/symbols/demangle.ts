import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as bindings from 'gecko-profiler-demangle/index_bg.js';
import { once } from '../../base/binary/once';

/** C++ and Rust's first scheme begin with `_Z`, and Rust's second with `_R`. A version or `@plt` may follow. */
const MANGLED = /^(_[ZR][\w$.]{1,4096})(@.*)?$/;
const AFTER_PARAMETERS = /\)(?: (?:const|volatile|restrict|&&?))*(?: \[clone [^\]]*\])*$/;

/** The package leaves loading its WebAssembly to a bundler, which would do it at every start. This waits for a need. */
const start = once(() => {
  const code = readFileSync(createRequire(__filename).resolve('gecko-profiler-demangle/index_bg.wasm'));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { './index_bg.js': { ...bindings } });
  bindings.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return true;
});

/** A C++ or Rust name as perf shows it, without parameters. Any other stays as it is. */
export function demangle(symbol: string): string {
  const [, mangled, suffix = ''] = MANGLED.exec(symbol) ?? [];
  if (mangled === undefined) return symbol;
  start();
  try {
    const name = bindings.demangle_any(mangled);
    // What the library cannot read comes back without its underscore.
    return mangled.endsWith(name) && name.length >= mangled.length - 1 ? symbol : withoutParameters(name) + suffix;
  } catch {
    return symbol;
  }
}

function withoutParameters(name: string): string {
  for (let at = name.search(AFTER_PARAMETERS), depth = 0; at > 0; at--) {
    if (name[at] === ')') depth++;
    else if (name[at] === '(' && --depth === 0) return name.slice(0, at);
  }
  return name;
}
