import type { RowId, TimeRange } from '../../../core/base/protocol/trace';
import { setSelection } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { showPane } from '../../shell/app/layout-store';
import { chooseSource } from './profile-store';

/** Shows what ran during a time: on the CPU of that row, or else anywhere. */
export function profileTime({ from, to }: TimeRange, cpuRow?: RowId): void {
  setSelection({ from, to });
  useView.setState({ selectedRows: new Set(cpuRow === undefined ? [] : [cpuRow]) });
  chooseSource(undefined);
  showPane('profile');
}
