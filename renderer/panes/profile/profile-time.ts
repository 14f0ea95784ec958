import type { TimeRange } from '../../../core/base/protocol/trace';
import { setSelection } from '../../shared/view/navigation';
import { selectRows } from '../../shared/view/row-choices';
import type { MenuSubject } from '../../shell/app/feature';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace } from '../../shell/app/trace-store';
import { chooseSource } from './profile-store';

/** perf's own events are its samples and its switch records. Its text gives samples no system. */
export function hasSamples(): boolean {
  const { format = '', eventTypes = [] } = currentTrace()?.info ?? {};
  const ofPerf = /^perf\b/.test(format);
  return eventTypes.some(({ name, system = 'perf' }) =>
    ofPerf ? system === 'perf' && name !== 'perf_switch' : name === 'perf_sample',
  );
}

export function timeOf({ range, span }: MenuSubject): TimeRange | undefined {
  const time = range ?? span;
  return time && time.to > time.from ? { from: time.from, to: time.to } : undefined;
}

/** Shows what ran during the subject's time: on its span's CPU, or else anywhere. */
export function profileTime(subject: MenuSubject): void {
  const cpu = currentTrace()?.rows.find(({ kind, pid }) => kind === 'cpu' && pid === subject.span?.cpu);
  setSelection(timeOf(subject));
  selectRows(cpu ? [cpu.id] : []);
  chooseSource(undefined);
  showPane('profile');
}
