import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { shellCommand } from '../../core/record/root-command';
import type { Obstacle } from './find-electron';

const APPARMOR_SWITCH = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
/** The files of Chromium's in which it gives up when it has no way to make its sandbox. */
const SANDBOX = /:FATAL:[\w/]*(setuid_sandbox_host|zygote_host_impl_linux|credentials)\.cc/;
/** Chromium's log, such as of a missing D-Bus or GPU, which is nothing that the user can act on. */
export const CHROMIUM_LOG = /^\[[\d:/.]+:[A-Z]+:[^\]]*\] ?/;
export const FATAL = /:FATAL:|shared libraries|X server|DISPLAY|display/;

function isRestrictedByAppArmor(): boolean {
  try {
    return readFileSync(APPARMOR_SWITCH, 'utf8').trim() === '1';
  } catch {
    return false;
  }
}

/** `line` is what Electron printed as it failed, or else how it ended. */
export function startFailure(electron: string, line: string): Obstacle {
  if (!SANDBOX.test(line)) return { reason: `Electron could not start (${line.replace(CHROMIUM_LOG, '')})` };
  const who = isRestrictedByAppArmor() ? 'AppArmor' : 'this system';
  const helper = shellCommand([join(dirname(electron), 'chrome-sandbox')]);
  return {
    reason: `Electron's sandbox cannot start, as ${who} restricts user namespaces (Ubuntu does since 23.10)`,
    cure: `To let it, run: sudo chown root: ${helper} && sudo chmod 4755 ${helper}`,
  };
}
