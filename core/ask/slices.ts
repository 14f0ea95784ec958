import { setImmediate } from 'node:timers/promises';

/** Short enough that a frame of the timeline does not wait noticeably behind it. */
const SLICE_MS = 6;

/** Begins a slice of work, and gives a test for its end. */
export function beginSlice(): () => boolean {
  const end = performance.now() + SLICE_MS;
  return () => performance.now() >= end;
}

/** Work that yields wherever it may be paused. */
export type Work<Result = void> = Generator<void, Result, void>;

/** Lets the thread answer other queries between slices. */
export async function runInSlices<Result>(work: Work<Result>): Promise<Result> {
  for (let over = beginSlice(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (!over()) continue;
    await setImmediate();
    over = beginSlice();
  }
}

export function runAtOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
