import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const files = ['core', 'plugins', 'cli', 'electron', 'renderer', 'docs'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.test\.tsx?$/.test(name))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);
/** Loading the modules anew for each file takes a third of the time, so only those that change their surroundings do. */
const changesSurroundings = (file) => /\bvi\.|process\.(env|chdir)|testing\/sql/.test(readFileSync(file, 'utf8'));
const project = (name, isolate) => ({
  extends: true,
  test: { name, isolate, include: files.filter((file) => changesSurroundings(file) === isolate) },
});

export default defineConfig({
  test: {
    projects: [project('isolated', true), project('shared', false)],
    // The default leaves a core free, which on a small machine is half of it.
    maxWorkers: '100%',
    testTimeout: 60_000,
    setupFiles: ['testing/isolate-config.ts'],
  },
});
