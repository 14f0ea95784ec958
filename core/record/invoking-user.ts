import { spawnSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { hasCode } from './system-error';

export interface User {
  uid: number;
  gid: number;
}

function primaryGroup(uid: number): number {
  try {
    return asUser({ uid, gid: uid }, () => userInfo().gid);
  } catch {
    const { status, stdout } = spawnSync('id', ['-g', String(uid)], { encoding: 'utf8' });
    return status === 0 ? Number(stdout) : uid;
  }
}

/** A Node 20 that is linked to a shared libuv refuses to change ids, as io_uring might keep the old ones. */
export function canActAs(): boolean {
  try {
    process.seteuid!(process.geteuid!());
    return true;
  } catch (error) {
    if (hasCode(error, 'ERR_INVALID_STATE')) return false;
    throw error;
  }
}

/** Who made this process root through sudo or pkexec. */
export function invokingUser(): User | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const { PKEXEC_UID, SUDO_UID, SUDO_GID } = process.env;
  const uid = Number(PKEXEC_UID ?? SUDO_UID);
  if (!Number.isInteger(uid) || uid <= 0) return undefined;
  return { uid, gid: !PKEXEC_UID && /^\d+$/.test(SUDO_GID ?? '') ? Number(SUDO_GID) : primaryGroup(uid) };
}

/** Runs a synchronous action under the user's ids. */
export function asUser<T>(user: User, action: () => T): T {
  const group = process.getegid!();
  try {
    process.setegid!(user.gid);
    process.seteuid!(user.uid);
    return action();
  } finally {
    process.seteuid!(0);
    process.setegid!(group);
  }
}
