import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type Browser, test as base, expect } from '@playwright/test';
import { virtualDisplay } from '../../scripts/virtual-display.mjs';
import { launchChromium, startInBrowser } from './browser-driver';
import { type Driver, ROOT } from './driver';
import { startElectron } from './electron-driver';

export { expect, ROOT };
export const DEMO = join(ROOT, 'assets/player.txt.gz');

export interface App extends Driver {
  /** Waits until a trace is drawn whole, with no reload under way. */
  ready(): Promise<void>;
  /** Runs any command, by its id, through the palette. */
  command(id: string): Promise<void>;
  /** Opens a file with File > Open. */
  open(path: string): Promise<void>;
}

/** A test's own folder, which is removed afterwards. */
export interface Scratch {
  path(name: string): string;
  /** Gives the file's path. The user's settings are in `config/`, and their plugins in `config/plugins/`. */
  write(name: string, content: string | Uint8Array): string;
  /** Points Wakeline at `config/`. */
  env: Record<string, string>;
}

interface Fixtures {
  host: 'electron' | 'browser' | 'packaged';
  scratch: Scratch;
  /** Starts Wakeline with these arguments. To restart, `stop` it and launch again: the settings stay. */
  launch(...args: string[]): Promise<App>;
}

function appOf(driver: Driver): App {
  const { page } = driver;
  const ready = () => expect(page.locator('.app')).toHaveAttribute('data-state', 'ready');
  return {
    ...driver,
    ready,
    async command(id) {
      await page.keyboard.press('Control+Shift+P');
      await page.locator(`[role=option][data-command="${id}"]`).click();
    },
    async open(path) {
      await driver.chooseFiles([path], () => driver.menu('file.open'));
      await ready();
    },
  };
}

export const test = base.extend<Fixtures, { sharedChromium: () => Promise<Browser>; display: void }>({
  host: ['electron', { option: true }],

  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const display = await virtualDisplay(1920, 1200);
      if (display) process.env.DISPLAY = display.name;
      await use();
      display?.server.kill();
    },
    { scope: 'worker', auto: true },
  ],

  sharedChromium: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      let browser: Promise<Browser> | undefined;
      await use(() => (browser ??= launchChromium()));
      await (await browser)?.close();
    },
    { scope: 'worker' },
  ],

  async scratch({ host }, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), `wakeline-${host}-`)));
    const path = (name: string) => join(folder, name);
    const write = (name: string, content: string | Uint8Array) => {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
      return path(name);
    };
    await use({ path, write, env: { ...process.env, WAKELINE_CONFIG_DIR: path('config') } });
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  },

  async launch({ host, scratch, sharedChromium }, use, info) {
    const running = new Set<Driver>();
    const errors: string[] = [];
    await use(async (...args) => {
      const driver = await (host === 'browser'
        ? startInBrowser(await sharedChromium(), args, scratch.env)
        : startElectron(args, scratch.env, process.env.WAKELINE_PACKAGED));
      running.add(driver);
      driver.page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
      driver.page.on('console', (line) => /Content Security Policy/.test(line.text()) && errors.push(line.text()));
      await driver.page.locator('.app').waitFor();
      return appOf({ ...driver, stop: async () => void (running.delete(driver) && (await driver.stop())) });
    });
    for (const driver of running) {
      if (info.status !== 'passed') await driver.page.screenshot({ path: info.outputPath('end.png') }).catch(() => {});
      await driver.stop();
    }
    expect(errors, 'errors in the page').toEqual([]);
  },
});
