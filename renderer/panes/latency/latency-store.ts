import { create } from 'zustand';
import type { DelayKind } from '../../../core/base/protocol/latency';

interface LatencyChoices {
  kind: DelayKind;
  /** The `Row.key` of the task whose cases are shown. The default is all tasks. */
  task?: string;
  /** The histogram's bar whose cases are shown. */
  bin?: number;
}

export const useLatency = create<LatencyChoices>(() => ({ kind: 'wakes' }));

export function chooseTask(task: string | undefined): void {
  useLatency.setState({ task, bin: undefined });
}
