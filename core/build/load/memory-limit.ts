import { totalmem } from 'node:os';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';

const CHECK_EVERY_MS = 250;
let lastCheck = performance.now();

export function outOfMemory(): InputError {
  return new InputError(
    'The trace does not fit in memory; open a part of it, with --from and --to or File > Open Part.',
  );
}

/** Refuses before the machine swaps or the kernel kills the process. It is cheap to call often. */
export function checkMemory(): void {
  if (performance.now() - lastCheck < CHECK_EVERY_MS) return;
  lastCheck = performance.now();
  const available = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  if (process.memoryUsage.rss() > LIMITS.memoryShare * available) throw outOfMemory();
}
