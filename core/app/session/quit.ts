const SAVE_PATIENCE_MS = 15_000;
const THREAD_PATIENCE_MS = 1000;

export interface Quitting {
  /** Resolves once all that the user would miss is on the disk. */
  save(): Promise<unknown>;
  /** Settles once the threads have ended. */
  ended: Promise<unknown>;
  exit(): void;
  /** The work of `exit` handlers, which do not run in a process that is killed. */
  cleanUp?(): void;
}

function within(ms: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    void Promise.allSettled([work]).then(() => (clearTimeout(timer), resolve(true)));
  });
}

/**
 * Saves, and then ends this process. Every orderly exit waits for all threads, and one that is blocked in the kernel
 * cannot be stopped, so the process kills itself if they take more than a moment.
 */
export async function quit({ save, ended, exit, cleanUp }: Quitting): Promise<void> {
  if ((await within(SAVE_PATIENCE_MS, save())) && (await within(THREAD_PATIENCE_MS, ended))) return exit();
  try {
    cleanUp?.();
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}
