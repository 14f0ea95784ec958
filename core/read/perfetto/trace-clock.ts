import type { TraceProperties } from '../../base/protocol/trace';
import { type Clock, ClockId, conversionsTo } from './clocks';
import type { Stamp } from './packet-events';
import { logLine } from './samples-and-logs';
import type { TraceIndex } from './trace-index';

export interface TraceClock extends Pick<TraceProperties, 'clock' | 'wallClockOffsetNs'> {
  /** The clock's value where the times of bundles and of packet events are 0. */
  readonly anchor: bigint;
  /** When the recording began, after the anchor. */
  readonly started: number | undefined;
}

/** Chooses the trace's clock, and sorts the events outside the bundles by it. */
export function placeOnOneClock(index: TraceIndex): TraceClock {
  const { bundles, events, clocks, facts } = index;
  const target = chooseClock(index);
  const conversions = conversionsTo(target);
  const convert = (stamp: Stamp | undefined): bigint | undefined => stamp && conversions.get(stamp.clock)?.(stamp.time);

  let anchor = convert(events.firstStamp) ?? 0n;
  if (bundles.anchor !== undefined) {
    const raw =
      bundles.clock === 'mono_raw' && convert({ clock: clocks.get(ClockId.MonotonicRaw), time: bundles.anchor });
    anchor = raw || bundles.anchor + (bundles.clockOffset ?? 0n);
  }

  const started = convert(facts.started);
  events.sort((stamp, decoder) => {
    const time = convert(stamp);
    if (time === undefined) return void index.leaveOut('events on a clock that is tied to no other');
    // Android's log hands over all that it still holds, which may be hours.
    if (decoder === logLine && started !== undefined && time < started)
      return void index.leaveOut('log lines from before the recording');
    return Number(time - anchor);
  });

  const wall = conversionsTo(clocks.get(ClockId.Realtime)).get(target)?.(anchor);
  const clock = bundles.clock === 'boot' ? target.name : `${bundles.clock}, shifted to boot`;
  return {
    anchor,
    started: started === undefined ? undefined : Number(started - anchor),
    clock,
    wallClockOffsetNs: wall === undefined ? undefined : String(wall - anchor),
  };
}

/** Kernel events are shown in boot time. Without them, any clock will do that the events can be put on. */
function chooseClock({ bundles, events, clocks }: TraceIndex): Clock {
  const boot = clocks.get(ClockId.Boot);
  const used = events.firstStamp?.clock;
  if (bundles.anchor !== undefined || used === undefined) return boot;
  const reachable = conversionsTo(used);
  return [clocks.primary, boot].find((clock) => clock && reachable.has(clock)) ?? used;
}
