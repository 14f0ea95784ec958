import type { Frame, FrameId } from '../../base/protocol/profile';

const TRACER =
  /^((do_)?(perf_trace|trace_event_raw_event)_\w+|__traceiter_\w+|trace_(event_)?buffer_\w+|event_triggers_\w+|stacktrace_\w*trigger)(\.|$)/;
const SCHEDULER = /^(__schedule(_loop)?|schedule|preempt_schedule\w*|prepare_task_switch)(\.|$)/;

/** The stack of a tracepoint may begin with the functions that recorded it. */
export const isTracer = ({ kind, name }: Frame): boolean => kind === 'kernel' && TRACER.test(name);

/** Every stack at a switch goes on with the scheduler's own, which say nothing of the reason. */
export const isSwitchMachinery = (frame: Frame): boolean =>
  isTracer(frame) || (frame.kind === 'kernel' && SCHEDULER.test(frame.name));

/** Gives a function that takes such frames off the inner end of a stack. It leaves at least one. */
export function trimmer(all: readonly Frame[], isMachinery: (frame: Frame) => boolean): (frames: FrameId[]) => void {
  const verdicts = new Map<FrameId, boolean>();
  return (frames) => {
    while (frames.length > 1) {
      if (!verdicts.has(frames[0])) verdicts.set(frames[0], isMachinery(all[frames[0]]));
      if (!verdicts.get(frames[0])) return;
      frames.shift();
    }
  };
}
