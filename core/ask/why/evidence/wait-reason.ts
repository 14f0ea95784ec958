import { type EventId, State } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { NO_EVENT } from '../../../build/model/lane';
import type { ModelRow, Task } from '../../../build/model/rows';
import { detailOf, isDrawn, isOnCpu, stateOf } from '../../../build/model/span-word';
import { blockedIn, stackAtSwitchOut } from '../../profile/stack-at';
import { lookup } from './event-lookup';
import { markerRow } from './task-facts';

/** What the trace says that a sleeping task waited on. */
export interface WaitReason {
  /** `other` names the place alone, which may as well be a wait for work. */
  kind: 'lock' | 'call' | 'io' | 'other';
  /** Follows `slept` or `was blocked`. */
  text: string;
}

const FUTEX_COMMAND = 0x7f;
const FUTEX_WAIT = 0;
const FUTEX_PI_LOCKS = [6, 13];
/** What the mutexes of glibc and Rust hold while someone waits for them. */
const CONTENDED = 2;
const BINDER_ONE_WAY = 1;
const LOCK_FUNCTION =
  /mutex_lock|rwsem_(down|wait)|rt_mutex|rtlock|rt_spin|futex_lock_pi|^_*down(_read|_write|_common)?$/;
const KERNEL_LOCKS: [RegExp, string][] = [
  [/MUTEX/, 'mutex'],
  [/RT/, 'rt_mutex'],
  [/READ/, 'read lock'],
  [/WRITE/, 'write lock'],
];
/** After these, what came before them is over. */
const ENDS = /^(contention_end|sys_exit|binder_transaction_received$)/;

const hex = (value: unknown): string => (typeof value === 'number' ? `0x${value.toString(16)}` : String(value));

/** By the name of the last telling event before a sleep. */
const TELLERS: Record<string, (found: ReturnType<typeof lookup>, id: EventId) => WaitReason | undefined> = {
  contention_begin(found, id) {
    const [address, flags = ''] = found.text(id).trim().split(' ');
    const kind = KERNEL_LOCKS.find(([pattern]) => pattern.test(flags))?.[1] ?? 'lock';
    return { kind: 'lock', text: `on the kernel's ${kind} ${address}` };
  },
  sched_pi_setprio(found, id) {
    if (!(Number(found.field(id, 'newprio')) < Number(found.field(id, 'oldprio')))) return undefined;
    return { kind: 'lock', text: `on a lock, and lent its priority to the holder, ${found.field(id, 'comm')}` };
  },
  sys_enter_futex(found, id) {
    const command = Number(found.field(id, 'op')) & FUTEX_COMMAND;
    const isLock =
      FUTEX_PI_LOCKS.includes(command) || (command === FUTEX_WAIT && Number(found.field(id, 'val')) === CONTENDED);
    return { kind: isLock ? 'lock' : 'other', text: `on the futex ${hex(found.field(id, 'uaddr'))}` };
  },
  binder_transaction(found, id) {
    if (Number(found.field(id, 'reply')) !== 0 || Number(found.field(id, 'flags')) & BINDER_ONE_WAY) return undefined;
    return { kind: 'call', text: `in a binder call to process ${found.field(id, 'to_proc')}` };
  },
};

/** Of the sleep at this index of the task's lane. */
export function waitReason(trace: LoadedTrace, task: Task, index: number): WaitReason | undefined {
  if (index < 0 || task.lane.event(index) === NO_EVENT) return undefined;
  const told = lastWords(trace, task, task.lane.event(index));
  const place = blockedReason(trace, task, index) ?? stackPlace(trace, task, index);
  if (told && place)
    return { kind: told.kind === 'other' ? place.kind : told.kind, text: `${place.text}, ${told.text}` };
  const call = openSpan(trace, task.children?.get('syscalls'), task.lane.time(index));
  return told ?? place ?? (call === undefined ? undefined : { kind: 'other', text: `in ${call}` });
}

/** The innermost marker that was open when the sleep began: the task was in the middle of that. */
export function markerAround(trace: LoadedTrace, task: Task, index: number): string | undefined {
  return index < 0 ? undefined : openSpan(trace, markerRow(task), task.lane.time(index));
}

function openSpan({ model }: LoadedTrace, row: ModelRow | undefined, time: number): string | undefined {
  const words = (row?.lanes() ?? []).map((lane) =>
    lane.indexAt(time) < 0 ? State.None : lane.word(lane.indexAt(time)),
  );
  const word = words.findLast(isDrawn);
  return word === undefined ? undefined : model.styles.get(detailOf(word)).label;
}

function lastWords(trace: LoadedTrace, task: Task, switchOut: EventId): WaitReason | undefined {
  const found = lookup(trace);
  if (!found.has(...Object.keys(TELLERS))) return undefined;
  for (const id of found.sinceSwitch(switchOut)) {
    const name = found.name(id);
    if (trace.events.pid(id) !== task.pid) continue;
    // A spin lock on the way into the sleep begins and ends inside what is looked for.
    if (name.startsWith('contention_') && isSpinning(trace, id)) continue;
    if (ENDS.test(name)) break;
    const reason = Object.hasOwn(TELLERS, name) ? TELLERS[name](found, id) : undefined;
    if (reason) return reason;
  }
  return undefined;
}

function isSpinning(trace: LoadedTrace, id: EventId): boolean {
  const found = lookup(trace);
  if (found.name(id) === 'contention_begin') return /=SPIN(?!\|MUTEX)/.test(found.text(id));
  for (const begin of found.sinceSwitch(id))
    if (found.name(begin) === 'contention_begin') return isSpinning(trace, begin);
  return false;
}

/** Android's kernels write it at the wake, or since 6.12 just before the switch. */
function blockedReason(trace: LoadedTrace, { lane, pid }: Task, index: number): WaitReason | undefined {
  const found = lookup(trace);
  if (stateOf(lane.word(index)) !== State.Blocked || !found.has('sched_blocked_reason')) return undefined;
  let next = index + 1;
  while (next < lane.length - 1 && !isOnCpu(lane.word(next))) next++;
  const range = { from: lane.time(Math.max(0, index - 1)), to: lane.time(Math.min(next, lane.length - 1)) };
  const id = found.within('sched_blocked_reason', range).findLast((one) => found.field(one, 'pid') === pid);
  if (id === undefined) return undefined;
  const caller = String(found.field(id, 'caller')).replace(/\+0x.*/, '');
  const isIo = Boolean(found.field(id, 'io_wait'));
  // Phones hide the kernel's symbols from most who trace them.
  if (/^(unknown|0x[\da-f]+|0)$/.test(caller)) return isIo ? { kind: 'io', text: 'on I/O' } : undefined;
  return placeIn(caller, isIo);
}

function stackPlace(trace: LoadedTrace, task: Task, index: number): WaitReason | undefined {
  const time = task.lane.time(index);
  const { kernel, program } = blockedIn(trace, task, time) ?? {};
  if (kernel === undefined) return program === undefined ? undefined : placeIn(program, false);
  const { kind, text } = placeIn(
    kernel,
    stackAtSwitchOut(trace, task, time)!.some(({ name }) => /^io_schedule|_completion_io/.test(name)),
  );
  return { kind, text: program === undefined ? text : `${text}, called from \`${program}\`` };
}

function placeIn(name: string, isIo: boolean): WaitReason {
  if (isIo) return { kind: 'io', text: `on I/O in \`${name}\`` };
  return { kind: LOCK_FUNCTION.test(name) ? 'lock' : 'other', text: `in \`${name}\`` };
}
