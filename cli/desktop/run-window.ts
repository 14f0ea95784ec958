import { spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { printable } from '../../core/base/display/escape';
import { WINDOW_SHOWN } from '../../core/base/protocol/bridge';
import { findElectron } from './find-electron';

/** Chromium's log, such as of a missing D-Bus or GPU, which is nothing that the user can act on. */
const CHROMIUM_LOG = /^\[[\d:/.]+:[A-Z]+:[^\]]*\] ?/;
const FATAL = /:FATAL:|shared libraries|X server|DISPLAY|display/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs Electron until its last window closes. If no window can be shown, it gives the reason. */
export async function runWindow(args: string[]): Promise<string | undefined> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  const electron = findElectron();
  if (!electron) return 'Electron is not installed and could not be downloaded';

  // Chromium refuses to run as root with its process sandbox. The page still has no Node.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // Editors that are built on Electron leave ELECTRON_RUN_AS_NODE in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, WAKELINE_REPORT_START: '1' };
  const child = spawn(electron, [...switches, dirname(__dirname), ...args], { env, stdio: ['ignore', 1, 'pipe'] });

  let wasWanted = true;
  const stop = (): void => void ((wasWanted = false), child.kill());
  for (const signal of SIGNALS) process.on(signal, stop);

  let wasShown = false;
  let cause: string | undefined;
  createInterface(child.stderr!).on('line', (line) => {
    if (line === WINDOW_SHOWN) wasShown = true;
    else if (!wasShown && FATAL.test(line)) cause ??= line.replace(CHROMIUM_LOG, '');
    else if (wasShown && line && !CHROMIUM_LOG.test(line)) console.error(line);
  });
  const ending = await new Promise<number | string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (status, signal) => resolve(status ?? signal ?? 1));
  });
  for (const signal of SIGNALS) process.off(signal, stop);

  if (ending === 0 || !wasWanted) return undefined;
  const how = typeof ending === 'number' ? `status ${ending}` : ending;
  if (!wasShown) return `Electron could not start (${printable(cause ?? how)})`;
  console.error(`wakeline: The window ended unexpectedly (${how}).`);
  process.exitCode = 1;
  return undefined;
}
