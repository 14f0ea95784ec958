import type { Frame } from '../../base/protocol/profile';

/** Every stack at a switch begins with the tracer's functions and then the scheduler's. */
const MACHINERY =
  /^((do_)?(perf_trace|trace_event_raw_event)_\w+|__traceiter_\w+|(__)?ftrace_\w+|trace_(event_)?buffer_\w+|event_triggers_\w+|stacktrace_\w*trigger|__schedule(_loop)?|schedule|preempt_schedule\w*|perf_\w*(event|tp)\w*|___perf_sw_event|prepare_task_switch)(\.|$)/;

/** How many of the innermost frames at a switch say nothing of its reason. At least one frame is left. */
export function machineryDepth(frames: ArrayLike<number>, isMachinery: (frame: number) => boolean): number {
  let depth = 0;
  while (depth + 1 < frames.length && isMachinery(frames[depth])) depth++;
  return depth;
}

export const isSwitchMachinery = ({ kind, name }: Frame): boolean => kind === 'kernel' && MACHINERY.test(name);
