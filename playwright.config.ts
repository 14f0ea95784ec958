import { defineConfig } from '@playwright/test';
import { lacksDisplay } from './scripts/virtual-display.mjs';

// Electron's windows would take each other's focus, unless each worker has a virtual display of its own.
const electronWorkers = lacksDisplay() ? 2 : 1;

// Every test runs in both, unless it is tagged @electron or @browser. Those tagged @packaged are for `test:packaged`.
export default defineConfig<{ host: 'electron' | 'browser' | 'packaged' }>({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  projects: process.env.WAKELINE_PACKAGED
    ? [{ name: 'packaged', workers: 1, use: { host: 'packaged' }, grep: /@packaged/ }]
    : [
        { name: 'electron', workers: electronWorkers, use: { host: 'electron' }, grepInvert: /@browser|@packaged/ },
        { name: 'browser', use: { host: 'browser' }, grepInvert: /@electron|@packaged/ },
      ],
});
