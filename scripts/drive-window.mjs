// Starts the built app in real Electron for a script to drive, on a virtual display where there is none.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron } from '@playwright/test';
import { electronRuntime } from './electron-runtime.mjs';
import { ensureSystemPackages } from './system-packages.mjs';
import { virtualDisplay } from './virtual-display.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PATIENCE_MS = 600_000;

/** Calls `use` with a window of this size and fresh settings, and closes it afterwards. */
export async function withWindow({ width, height, density = 1, args = [] }, use) {
  ensureSystemPackages();
  electronRuntime();
  const display = await virtualDisplay(width * density + 100, height * density + 200);
  const settings = mkdtempSync(join(tmpdir(), 'wakeline-window-'));
  let electron;
  try {
    electron = await _electron.launch({
      args: [ROOT, `--force-device-scale-factor=${density}`, ...args],
      env: { ...process.env, WAKELINE_CONFIG_DIR: settings, ...(display && { DISPLAY: display.name }) },
    });
    const page = await electron.firstWindow();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.waitForSelector('.app');
    await electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
      [width, height],
    );

    const menu = (id) => electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
    const open = async (path) => {
      await electron.evaluate(({ dialog }, path) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      }, path);
      await menu('file.open');
    };
    const settled = async () => {
      await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
      await page.waitForSelector('.app[data-state=ready] .plot canvas[aria-busy=false]');
    };
    return await use({ electron, page, menu, open, settled });
  } finally {
    await electron?.close();
    display?.server.kill();
    rmSync(settings, { recursive: true, force: true, maxRetries: 3 });
  }
}
