import { accessSync, constants, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../read/input/input-error';
import { hasCode } from './system-error';
import { findTracefs, type Instance } from './tracefs';

export type TracefsAccess = { state: 'ready' | 'needs-root'; top: Instance } | { state: 'absent'; reason: string };

const LOCKED_DOWN =
  'Kernel lockdown forbids tracing in its confidentiality mode, even to root. Boot with lockdown=integrity, or without Secure Boot if that is what sets it.';

function lockdownMode(): string | undefined {
  try {
    return /\[(\w+)\]/.exec(readFileSync('/sys/kernel/security/lockdown', 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

/** Lockdown refuses with EPERM where a lack of rights gives EACCES, so this tells it where securityfs is not mounted. */
function refusesEveryone(top: Instance): boolean {
  try {
    top.read('tracing_on');
    return false;
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** Whether this process could record. It changes nothing. */
export function tracefsAccess(): TracefsAccess {
  const top = findTracefs();
  if (lockdownMode() === 'confidentiality') return { state: 'absent', reason: LOCKED_DOWN };
  if (top && refusesEveryone(top)) {
    return { state: 'absent', reason: `The kernel refuses ${top.path}. ${LOCKED_DOWN}` };
  }
  if (!top) {
    const reason =
      process.platform === 'linux'
        ? 'This machine has no tracefs mounted. If its kernel has tracing, "sudo mount -t tracefs tracefs /sys/kernel/tracing" mounts it.'
        : 'This machine has no tracefs, which is a part of Linux.';
    return { state: 'absent', reason };
  }
  try {
    accessSync(join(top.path, 'instances'), constants.W_OK);
    return { state: 'ready', top };
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM')) return { state: 'needs-root', top };
    const fault = hasCode(error, 'EROFS') ? 'is mounted read-only' : 'has no tracing instances';
    return { state: 'absent', reason: `${top.path} ${fault}.` };
  }
}

/** `asRoot` is the command that would have the rights. */
export function requireTracefs(asRoot: string): Instance {
  const access = tracefsAccess();
  if (access.state === 'absent') {
    throw new InputError(`${access.reason} Or run "sudo wakeline record" on another Linux machine, and copy the file.`);
  }
  if (access.state === 'needs-root') throw new InputError(`Recording needs root. Run: ${asRoot}`);
  return access.top;
}
