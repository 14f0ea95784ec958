import { reportError } from '../shell/app/errors';

/**
 * Runs the work now, or once more after the run that is under way. However fast the user moves, the worker then has
 * one question of a kind, and the next is about the newest state.
 */
export function oneAtATime(work: () => Promise<void>): () => void {
  let running = false;
  let again = false;
  const run = (): void => {
    again = running;
    if (running) return;
    running = true;
    void work()
      .catch(reportError)
      .finally(() => {
        running = false;
        if (again) run();
      });
  };
  return run;
}
