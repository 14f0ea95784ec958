import { readdirSync, readFileSync } from 'node:fs';

/** A task may end at any moment. */
function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const nameIn = (folder: string): string | undefined =>
  unlessGone(() => readFileSync(`${folder}/comm`, 'utf8').slice(0, -1));

/** Whether any thread on the machine has a name that is wanted. */
export function isAnyRunning(isWanted: (comm: string) => boolean): boolean {
  const threadsOf = (pid: string): string[] => unlessGone(() => readdirSync(`/proc/${pid}/task`)) ?? [];
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .some((pid) => threadsOf(pid).some((tid) => isWanted(nameIn(`/proc/${pid}/task/${tid}`) ?? '')));
}

/** The name must agree too, as in a container the pids of this process are not the kernel's. */
export function isOwnThread(pid: number, comm: string): boolean {
  return nameIn(`/proc/self/task/${pid}`) === comm;
}

/** In clock ticks after boot. With the pid it names one process for good, as pids are used again. */
export function birthOf(pid: number): string | undefined {
  const stat = unlessGone(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}
