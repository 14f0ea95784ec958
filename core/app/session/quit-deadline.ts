const QUIT_PATIENCE_MS = 15_000;

/**
 * Kills this process unless it has ended in time. A thread that is blocked in the kernel cannot be stopped, and
 * every orderly exit waits for it. `exit` handlers do not run then, so `cleanUp` does their work.
 */
export function setQuitDeadline(cleanUp?: () => void): void {
  setTimeout(() => {
    try {
      cleanUp?.();
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, QUIT_PATIENCE_MS);
}
