import { spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { WINDOW_SHOWN, WINDOWS_CLOSED } from '../../core/base/protocol/bridge';
import { findElectron, type Obstacle } from './find-electron';
import { CHROMIUM_LOG, FATAL, startFailure } from './start-failure';

/** How long Electron has to end by itself once it has saved. */
const LINGER_MS = 2000;
const NO_SANDBOX =
  "wakeline: Chromium's sandbox does not run as root, so it is off. Open traces from strangers as another user.";
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs Electron until its last window closes. If no window can be shown, it gives the reason. */
export async function runWindow(args: string[]): Promise<Obstacle | undefined> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return { reason: 'There is no display' };
  const electron = findElectron();
  if (typeof electron !== 'string') return electron;

  // Chromium refuses to run as root with its process sandbox. The page still has no Node.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // Editors that are built on Electron leave ELECTRON_RUN_AS_NODE in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, WAKELINE_REPORT_START: '1' };
  const child = spawn(electron, [...switches, dirname(__dirname), ...args], { env, stdio: ['ignore', 1, 'pipe'] });

  let wasWanted = true;
  const stop = (): void => void ((wasWanted = false), child.kill());
  for (const signal of SIGNALS) process.on(signal, stop);

  let wasShown = false;
  let hasSaved = false;
  let cause: string | undefined;
  createInterface(child.stderr!).on('line', (line) => {
    if (line === WINDOW_SHOWN) {
      wasShown = true;
      if (switches.length > 0) console.error(NO_SANDBOX);
    } else if (line === WINDOWS_CLOSED) {
      hasSaved = true;
      setTimeout(() => child.kill('SIGKILL'), LINGER_MS).unref();
    } else if (!wasShown && FATAL.test(line)) cause ??= line;
    else if (wasShown && line && !CHROMIUM_LOG.test(line)) console.error(line);
  });
  const ending = await new Promise<number | string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (status, signal) => resolve(status ?? signal ?? 1));
  });
  for (const signal of SIGNALS) process.off(signal, stop);

  if (ending === 0 || hasSaved || !wasWanted) return undefined;
  const how = typeof ending === 'number' ? `status ${ending}` : ending;
  if (!wasShown) return startFailure(electron, cause ?? how);
  console.error(`wakeline: The window ended unexpectedly (${how}).`);
  process.exitCode = 1;
  return undefined;
}
