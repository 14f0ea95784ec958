import { basename, dirname, join } from 'node:path';
import { app, BrowserWindow, dialog, nativeTheme, shell } from 'electron';
import type { DesktopService, TraceRequest } from '../core/base/protocol/app';
import { PORT_MESSAGE } from '../core/base/protocol/bridge';
import { recordService } from '../core/app/services/record-service';
import type { ServiceContext } from '../core/app/session/host';
import { DEMO_PATH, Session } from '../core/app/session/session';
import { writeAtomically } from '../core/app/settings/atomic-write';
import type { Profile } from '../core/app/settings/profile';
import { FileDialogs } from './dialogs';
import { PAGE_FOLDER } from './lockdown';
import { followFocus, setMenus } from './native-menu';

/** How long a closing window's page has to hand in its view. */
const FAREWELL_MS = 500;

export interface WindowOptions {
  profile: Profile;
  pluginFolders: string[];
  isTemporary(path: string): boolean;
}

interface Life {
  window: BrowserWindow;
  /** Resolves once the window has closed and its page has handed in its view. */
  closed: Promise<unknown>;
  /** Settles once its threads have ended too. */
  ended: Promise<unknown>;
}

/** Each has a window, or had one until a moment ago. */
export const sessions = new Map<Session, Life>();

/** Opens it in a window that shows nothing, or else in a new one. */
export function openInFreeWindow(options: WindowOptions, request: TraceRequest): void {
  for (const [session, { window }] of sessions) {
    const { shown, loading, missing, failure } = session.state();
    if (window.isDestroyed() || shown || loading || missing || failure) continue;
    window.show();
    return void session.open(request);
  }
  openWindow(options, request);
}

export function applyTheme(theme: unknown): void {
  nativeTheme.themeSource = theme === 'light' || theme === 'dark' ? theme : 'system';
}

function createWindow(profile: Profile): BrowserWindow {
  const { width = 1440, height = 900, maximized = false } = profile.settings.window ?? {};
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 720,
    minHeight: 480,
    title: 'Wakeline',
    icon: join(__dirname, 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#15181e' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  followFocus(window);
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    profile.updateSettings({ window: { width, height, maximized: window.isMaximized() } });
  });
  window.webContents.on('render-process-gone', (_, { reason }) => void offerReload(window, reason));
  return window;
}

async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  if (reason === 'clean-exit' || window.isDestroyed()) return;
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window's page stopped (${reason}). The trace is still loaded.`,
    buttons: ['Show It Again', 'Close the Window'],
  });
  if (response === 0) window.reload();
  else window.destroy();
}

export function openWindow(options: WindowOptions, request?: TraceRequest): void {
  const window = createWindow(options.profile);
  const dialogs = new FileDialogs(window, () => {
    const path = session.state().shown?.request.path;
    return path && path !== DEMO_PATH ? dirname(path) : undefined;
  });
  const desktop = ({ emit }: ServiceContext): DesktopService => ({
    setMenus: (menus) => setMenus(window, menus, emit),
    chooseFiles: (choice) => dialogs.choose(choice),
    saveFile: (name, data) => dialogs.save(basename(name), (path) => writeAtomically(path, data)),
    setTheme: applyTheme,
    newWindow: () => openWindow(options),
    closeWindow: () => window.close(),
    quit: () => app.quit(),
  });
  const session: Session = new Session({
    ...options,
    mayRead: () => true,
    mayWritePlugins: true,
    openWindow: (other) => openWindow(options, other),
    openPath,
    // Windows runs a .js file that is opened, so there it is only shown in its folder.
    openInEditor: async (path) => (process.platform === 'win32' ? shell.showItemInFolder(path) : openPath(path)),
    saveFile: (name, write) => dialogs.save(name, write),
    services: {
      desktop,
      record: (context) =>
        recordService(context, join(__dirname, 'wakeline.js'), join(app.getPath('documents'), 'Wakeline')),
    },
  });

  let portClosed: Promise<unknown> = Promise.resolve();
  window.webContents.ipc.on(PORT_MESSAGE, ({ ports: [port] }) => {
    portClosed = new Promise((resolve) => port.once('close', () => resolve(undefined)));
    session.connect({
      post: (message) => port.postMessage(message),
      on: (take) => void port.on('message', ({ data }) => take(data)).start(),
    });
  });
  const closed = new Promise((resolve) => window.once('closed', () => resolve(undefined))).then(() =>
    Promise.race([portClosed, new Promise((resolve) => setTimeout(resolve, FAREWELL_MS))]),
  );
  const ended = closed.then(() => session.dispose()).finally(() => sessions.delete(session));
  sessions.set(session, { window, closed, ended });

  if (request) void session.open(request);
  void window.loadFile(join(PAGE_FOLDER, 'index.html'));
}

async function openPath(path: string): Promise<void> {
  const problem = await shell.openPath(path);
  if (problem) throw new Error(`${path} could not be opened: ${problem}`);
}
