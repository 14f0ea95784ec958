import type { EventId, Nanoseconds } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { ModelRow } from '../../../build/model/rows';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { derived, lookup } from './event-lookup';
import { interruptAt } from './interrupt-at';

/** The process type of the rows whose spans are a disk's requests. */
export const DISK_TYPE = 'block';
/** Where the interrupt's own events are missing, a completion counts only this shortly before the wake. */
const SAME_INTERRUPT_NS = 200_000;

export interface DiskRequest {
  disk: ModelRow;
  completion: EventId;
  /** Such as `write 64 KiB`. Without its issue in the trace, a request has neither this nor a time. */
  label?: string;
  issued?: Nanoseconds;
}

const disksOf = derived(({ model }) => model.rows.all.filter((row) => row.type === DISK_TYPE));

/** The request that the interrupt which made a wake had just completed, if there is one. */
export function requestBehindWake(trace: LoadedTrace, wake: EventId): DiskRequest | undefined {
  if (disksOf(trace).length === 0) return undefined;
  const { events } = trace;
  const first = interruptAt(trace, wake)?.entered ?? events.indexFrom(events.time(wake) - SAME_INTERRUPT_NS);
  for (const id of lookup(trace).sinceSwitch(wake)) {
    if (id < first || /_(entry|exit)$/.test(lookup(trace).name(id))) break;
    const request = lookup(trace).name(id) === 'block_rq_complete' ? requestEndedBy(trace, id) : undefined;
    if (request) return request;
  }
  return undefined;
}

function requestEndedBy(trace: LoadedTrace, completion: EventId): DiskRequest | undefined {
  const time = trace.events.time(completion);
  for (const disk of disksOf(trace)) {
    for (const lane of [...disk.lanes(), ...(disk.ticks ? [disk.ticks] : [])]) {
      for (let at = lane.indexFrom(time); at < lane.length && lane.time(at) === time; at++) {
        if (lane.event(at) !== completion) continue;
        if (lane === disk.ticks || at === 0 || !isDrawn(lane.word(at - 1))) return { disk, completion };
        const { label } = trace.model.styles.get(detailOf(lane.word(at - 1)));
        return { disk, completion, label, issued: lane.time(at - 1) };
      }
    }
  }
  return undefined;
}
