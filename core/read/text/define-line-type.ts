import type { FtraceParser } from 'wakeline/plugin';
import type { Field } from '../events/reader';
import type { LineType } from './line-head';
import { findCall, findNamedFields, findSyscallArguments, findSyscallResult, type FieldFinder } from './named-fields';
import { PERF_RECORDS } from './perf-records';
import { withBinaryValues } from './printed-values';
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

function finderFor({ name, shape }: LineType): FieldFinder {
  if (shape === 'function') return findCall;
  for (const record of PERF_RECORDS.values()) if (record.name === name) return record.findFields;
  if (name.startsWith('sys_enter_')) return findSyscallArguments;
  return name.startsWith('sys_exit_') ? findSyscallResult : findNamedFields;
}

/** A pattern can give only a number or text, and a raw system call's `args` is an array. */
class SyscallEntryType extends TextEventType {
  override field(name: string): Field {
    const field = super.field(name);
    if (name !== 'args') return field;
    const read: Field['read'] = () => {
      const value = field.read();
      const isList = typeof value === 'string' && /^[0-9a-f]{1,16}(?:, [0-9a-f]{1,16})*$/.test(value);
      return isList ? value.split(', ').map((hex) => Number(BigInt(`0x${hex}`))) : value;
    };
    return { read, exact: field.exact };
  }
}

/** Makes the event type for a kind of line. Its fields read whatever `text` stands on. */
export function defineLineType(type: LineType, text: TextSpan, parsers: readonly FtraceParser[]): TextEventType {
  return new (type.name === 'sys_enter' ? SyscallEntryType : TextEventType)(
    type.name,
    text,
    [...parsers, ...TRACER_PARSERS],
    {
      system: type.system,
      kind: type.kind,
      message: type.shape === 'message',
      findFields: withBinaryValues(type.name, finderFor(type)),
    },
  );
}
