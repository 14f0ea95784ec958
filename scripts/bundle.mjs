// Rolldown leaves a module's constants constant also where it is loaded on demand, which hot loops depend on.
import { build } from 'rolldown';

const INSTALLED = ['@duckdb/node-api', '@duckdb/node-bindings', 'electron', 'lzma-native'];

/** zod's messages in other languages. */
const leaveOutUnused = {
  name: 'unused',
  load: { filter: { id: /zod.v4.locales.index\.js$/ }, handler: () => 'export {}' },
};

/** Bundles for Node, and gives the files that went in. */
export async function bundle(input, dir, { define = {}, output = {} } = {}) {
  const built = await build({
    input,
    platform: 'node',
    external: INSTALLED,
    plugins: [leaveOutUnused],
    // Its main file loads its parts in a way that no bundler can follow.
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    optimization: { inlineConst: { mode: 'all', pass: 3 } },
    // zstddec would fetch its WebAssembly from a data URL, which loads a whole HTTP client.
    transform: { target: 'node18', define: { ...define, fetch: 'undefined' } },
    output: {
      dir,
      format: 'cjs',
      exports: 'named',
      strict: true,
      chunkFileNames: '[name].part.js',
      // `import()` would start Node's loader of ES modules, which is slow.
      dynamicImportInCjs: false,
      comments: false,
      ...output,
    },
  });
  return built.output.flatMap((part) => part.moduleIds ?? []);
}
