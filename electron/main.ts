import { join } from 'node:path';
import { app, BrowserWindow, Menu } from 'electron';
import { WINDOW_SHOWN, WINDOWS_CLOSED } from '../core/base/protocol/bridge';
import { quit } from '../core/app/session/quit';
import { DEMO_PATH } from '../core/app/session/session';
import { configFolder } from '../core/base/user-folders';
import { Profile } from '../core/app/settings/profile';
import { runAsCommand } from './command-line';
import { parseLaunch } from './launch-arguments';
import { lockDown } from './lockdown';
import { applyTheme, openInFreeWindow, openWindow, sessions } from './trace-window';

const status = app.isPackaged && !process.defaultApp ? runAsCommand(process.argv.slice(1)) : undefined;
if (status !== undefined) process.exit(status);

const { requests, pluginFolders, temporary } = parseLaunch(process.argv.slice(1), process.defaultApp === true);
// An AppImage, and so its demo, is mounted in a new place each time.
const isTemporary = (path: string): boolean =>
  temporary.includes(path) || (!!process.env.APPIMAGE && path === DEMO_PATH);
const options = { profile: new Profile(), pluginFolders, isTemporary };

// An AppImage's launcher adds this switch by itself where user namespaces are restricted.
if (process.env.APPIMAGE && app.commandLine.hasSwitch('no-sandbox')) {
  options.profile.notices.add(
    'Chromium\'s sandbox is off, as it cannot start from an AppImage on this system. For traces from strangers, use the deb or the npm package, or run this AppImage with "serve FILE" and use a browser.',
  );
}

// Chromium's own files stay apart from the user's settings and plugins.
app.setPath('userData', join(configFolder(), 'chromium'));
Menu.setApplicationMenu(null);

// A Mac names files by an event, which may come before the app is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  if (app.isReady()) openInFreeWindow(options, { path });
  else requests.push({ path });
});

app.on('window-all-closed', () => {
  if (process.platform !== 'darwin') app.quit();
});

// Views are still being written. A recording that was under way is saved by its own process.
app.once('will-quit', (event) => {
  event.preventDefault();
  const lives = [...sessions.values()];
  const save = async (): Promise<void> => {
    await Promise.all(lives.map(({ closed }) => closed));
    await options.profile.flush();
    if (process.env.WAKELINE_REPORT_START) console.error(`\n${WINDOWS_CLOSED}`);
  };
  const ended = Promise.allSettled(lives.map((life) => life.ended));
  void quit({ save, ended, exit: () => setImmediate(() => app.quit()) });
});

if (process.env.WAKELINE_REPORT_START) {
  app.once('web-contents-created', (_, page) => page.once('did-finish-load', () => console.error(`\n${WINDOW_SHOWN}`)));
}

// From `npm run dev`, when it has built the page again.
if (process.env.WAKELINE_DEV)
  process.on('message', () => BrowserWindow.getAllWindows().forEach((each) => each.reload()));

void app.whenReady().then(() => {
  lockDown();
  applyTheme(options.profile.settings.preferences.theme);
  if (requests.length === 0) openWindow(options);
  for (const request of requests) openWindow(options, request);
  app.on('activate', () => {
    if (BrowserWindow.getAllWindows().length === 0) openWindow(options);
  });
});
