// Bundles all that runs in Node, as CommonJS for the Node 18 of the oldest Electron that is tested.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle } from './bundle.mjs';
import { writeLicences } from './licences.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Each is a file in dist/, as is every `NAME.thread.ts` or `NAME.process.ts` in core/. They share their code, in `NAME.part.js`. */
const PROGRAMS = {
  wakeline: 'cli/start.ts',
  worker: 'core/app/worker/entry.ts',
  main: 'electron/main.ts',
  'inspect.thread': 'core/build/import/inspect.thread.ts',
};
/** V8 folds constants and inlines calls only within a file, so what every event passes through stays in one.
 * It takes their imports too, so the compiler of users' plugins is kept out. */
const HOT_CODE = {
  name: 'load',
  test: /core.\w+.(binary|contents|load|model|plugin-host|sorting|timeline).(?!compile-module)[\w-]+\.ts$/,
};

/** It runs before the other parts are loaded. */
const CODE_CACHE = { name: 'code-cache', test: /code-cache\.ts$/, priority: 1 };

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

export async function buildNode() {
  mkdirSync('dist', { recursive: true });
  for (const name of readdirSync('dist').filter((name) => /^plugins$|\.(js|cache)$/.test(name)))
    rmSync(join('dist', name), { recursive: true });
  const define = { WAKELINE_VERSION: JSON.stringify(manifest.version) };
  // These start sooner, or can only start, from a file that needs no other.
  const loners = ['electron/preload.ts', ...filesIn('core', /\.(thread|process)\.ts$/)].filter(
    (file) => !(basename(file, '.ts') in PROGRAMS),
  );
  const bundled = await Promise.all([
    bundle(PROGRAMS, 'dist', { define, output: { codeSplitting: { groups: [CODE_CACHE, HOT_CODE] } } }),
    ...loners.map((file) =>
      bundle(file, 'dist', { output: { chunkFileNames: `${basename(file, '.ts')}.[name].part.js` } }),
    ),
    bundle(filesIn('plugins', /^[^.]+\.ts$/), 'dist/plugins', {
      output: { entryFileNames: '[name].cjs', minify: false },
    }),
  ]);
  for (const file of filesIn('core/base/plugin-api', /\.d\.ts$/)) copyFileSync(file, join('dist', basename(file)));
  for (const name of ['player.txt.gz', 'icon.png']) copyFileSync(join('assets', name), join('dist', name));
  writeLicences(bundled.flat(), 'dist/licences.txt');
  chmodSync('dist/wakeline.js', 0o755);
  warmUp();
}

/** Each run adds to the code that the last one kept. Without it the command only starts more slowly. */
function warmUp() {
  const env = { ...process.env, WAKELINE_CONFIG_DIR: join('dist', 'none') };
  for (const file of ['fixtures/player.dat.zst', 'assets/player.txt.gz'].filter(existsSync))
    spawnSync(process.execPath, ['--require', './scripts/warm-up.cjs', 'dist/wakeline.js', 'summary', file, '--json'], {
      env,
      stdio: 'ignore',
    });
}
