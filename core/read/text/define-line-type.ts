import type { FtraceParser } from 'wakeline/plugin';
import type { LineType } from './line-head';
import { findCall, findSyscallArguments, findSyscallResult, type FieldFinder } from './named-fields';
import { PERF_RECORDS } from './perf-records';
import { TextEventType } from './text-event-type';
import type { TextSpan } from './text-span';

const TRACER_FROM = '%d:%3d:%c';
const TRACER_TO = '%5d:%3d:%c';
/** The lines of the sched_switch and wakeup tracers. They have no name, so a plugin could not ask for them. */
const TRACER_PARSERS: FtraceParser[] = [' [%d]', ''].flatMap((cpu): FtraceParser[] => {
  const [target, comm] = cpu ? [['target_cpu'], ' %s'] : [[], ''];
  return [
    [
      'sched_switch',
      `${TRACER_FROM} ==>${cpu} ${TRACER_TO}${comm}`,
      ...['prev_pid', 'prev_prio', 'prev_state', ...target, 'next_pid', 'next_prio', 'next_state'],
      ...(comm ? ['next_comm'] : []),
    ],
    [
      'sched_wakeup',
      `${TRACER_FROM}   +${cpu} ${TRACER_TO}${comm}`,
      ...['waker_pid', 'waker_prio', 'waker_state', ...target, 'pid', 'prio', 'state'],
      ...(comm ? ['comm'] : []),
    ],
  ];
});

function finderFor({ name, shape }: LineType): FieldFinder | undefined {
  if (shape === 'function') return findCall;
  for (const record of PERF_RECORDS.values()) if (record.name === name) return record.findFields;
  if (name.startsWith('sys_enter_')) return findSyscallArguments;
  return name.startsWith('sys_exit_') ? findSyscallResult : undefined;
}

/** Makes the event type for a kind of line. Its fields read whatever `text` stands on. */
export function defineLineType(type: LineType, text: TextSpan, parsers: readonly FtraceParser[]): TextEventType {
  return new TextEventType(type.name, text, [...parsers, ...TRACER_PARSERS], {
    system: type.system,
    kind: type.kind,
    message: type.shape === 'message',
    findFields: finderFor(type),
  });
}
