import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Browser, chromium, expect, type Page } from '@playwright/test';
import { type Driver, ROOT, SIZE } from './driver';

/** The shell has no browser window around the page, which saves a quarter of the time. */
const FIND_CHROMIUM = 'command -v chromium-headless-shell || command -v chromium';

export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.WAKELINE_CHROMIUM ?? execSync(FIND_CHROMIUM, { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath });
}

/** Runs the `wakeline` command until it prints an address. */
export async function startServer(args: string[], env: NodeJS.ProcessEnv) {
  const server = spawn(process.execPath, [join(ROOT, 'dist/wakeline.js'), ...args], { env });
  const ended = once(server, 'close');
  let errors = '';
  server.stderr.on('data', (data) => (errors += data));
  const stop = async () => void (server.kill() && (await ended));
  for await (const line of createInterface(server.stdout)) {
    const [address] = /http:\/\/\S+/.exec(line) ?? [];
    if (address) return { address, stop, errors: () => errors };
  }
  throw new Error(`wakeline printed no address: ${errors}`);
}

/** Opens the menus in turn, as a user would, until one has the command enabled. */
async function chooseFromMenus(page: Page, id: string): Promise<boolean> {
  const item = page.locator(`[role=menu] [data-command=${JSON.stringify(id)}]:enabled`);
  // A menu that is opened just as the page changes may close again, and is then opened once more.
  const found = async () =>
    (await item.count()) > 0 &&
    item.click({ timeout: 3000 }).then(
      () => true,
      () => false,
    );
  for (const title of await page.locator('[role=menubar] > div > button').all()) {
    if ((await title.getAttribute('aria-expanded')) !== 'true') await title.dispatchEvent('click');
    if (await found()) return true;
    for (const submenu of await page.locator('[role=menu] [aria-haspopup]:enabled').all()) {
      await submenu.dispatchEvent('click');
      if (await found()) return true;
    }
  }
  return false;
}

export async function startInBrowser(browser: Browser, args: string[], env: Record<string, string>): Promise<Driver> {
  const server = await startServer(['serve', '--port', '0', ...args], env);
  const context = await browser.newContext({ viewport: SIZE, permissions: ['clipboard-read', 'clipboard-write'] });
  const page = await context.newPage();
  await page.goto(server.address);
  return {
    page,
    menu: (id) => expect.poll(() => chooseFromMenus(page, id), { message: `the menu item ${id}` }).toBe(true),
    async chooseFiles(paths, action) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
      await chooser.setFiles(paths);
    },
    async saveAs(path, action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      await download.saveAs(path);
    },
    async stop() {
      // Closing the context alone skips `beforeunload`, which a user's browser runs and which saves the view.
      if (!page.isClosed()) await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
      await context.close();
      await server.stop();
    },
  };
}
