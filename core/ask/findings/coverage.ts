// What was checked, and what could not be, so that "nothing found" can be trusted for what it is.
import { countOf } from '../../base/display/numbers';
import type { Diagnosis } from '../../base/protocol/findings';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { lookup } from '../why/evidence/event-lookup';
import { markerRow } from '../why/evidence/task-facts';
import type { Subject } from './suspect';

export function coverageOf(trace: LoadedTrace, subjects: Subject[]): Pick<Diagnosis, 'checked' | 'unchecked'> {
  const { model } = trace;
  const found = lookup(trace);
  const count = (fits: (subject: Subject) => boolean): number => subjects.filter(fits).length;
  const [periodic, marked] = [
    count(({ habits }) => habits?.period !== undefined),
    count(({ task }) => markerRow(task) !== undefined),
  ];
  const { sawSwitch } = model.schedule;
  const hasWakes = sawSwitch && model.wakeCount > 0;
  const topics: [possible: boolean, checked: string, unchecked: string][] = [
    [sawSwitch, `Waits for a CPU, of ${countOf(subjects.length, 'task')}`, 'Waits for a CPU need sched_switch'],
    [
      hasWakes,
      `Wakes, locks and missed periods, with ${countOf(periodic, 'periodic task')}`,
      'Wakes, locks and missed periods need sched_waking and sched_switch',
    ],
    [
      found.has('hrtimer_start') && found.has('hrtimer_expire_entry'),
      'Timers that fired late',
      'Timers that fire late need hrtimer_start and hrtimer_expire_entry',
    ],
    [found.has('hrtimer_expire_entry'), 'Throttling', 'Throttling needs hrtimer_expire_entry'],
    [
      found.has('softirq_entry', 'irq_handler_entry'),
      'Interrupt storms and long softirqs',
      'Interrupt storms need irq_handler_entry and softirq_entry, with their exits',
    ],
    [
      found.has('block_rq_complete'),
      'Waits for the disk',
      'No block request completes; naming a disk needs block_rq_issue and block_rq_complete',
    ],
    [
      sawSwitch && marked > 0,
      `Slow spans, in ${countOf(marked, 'thread')} with markers`,
      'Slow frames or requests need markers and sched_switch',
    ],
  ];
  return {
    checked: topics.filter(([possible]) => possible).map(([, checked]) => checked),
    unchecked: [
      ...topics.filter(([possible]) => !possible).map(([, , unchecked]) => unchecked),
      ...(model.losses.ranges.length > 0 ? ['Events were lost, and waits at those times are left out'] : []),
    ],
  };
}
