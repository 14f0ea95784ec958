import { Share } from '../../../base/protocol/timeline';
import { State, type TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { Cpu } from '../../../build/model/rows';
import { stateOf } from '../../../build/model/span-word';
import { laneTotals } from '../../../build/model/zoom-index';

const MOSTLY = 0.5;

/** The idlest of the other CPUs, if it was idle for most of the range. */
export function idleElsewhere(
  { model }: LoadedTrace,
  own: number,
  range: TimeRange,
): { cpu: Cpu; part: number } | undefined {
  let best: { cpu: Cpu; part: number } | undefined;
  for (const cpu of model.rows.cpus) {
    if (cpu === undefined || cpu.number === own) continue;
    // A CPU of which the trace says nothing, or that is offline, is not idle.
    const states = [range.from, range.to - 1].map((time) =>
      cpu.lane.indexAt(time) < 0 ? State.Unknown : stateOf(cpu.lane.word(cpu.lane.indexAt(time))),
    );
    if (states.some((state) => state !== State.None && state !== State.Running)) continue;
    const busy = laneTotals(cpu.lane, range)[Share.Running] + laneTotals(cpu.interrupts, range)[Share.Running];
    const part = 1 - busy / (range.to - range.from);
    if (part > (best?.part ?? MOSTLY)) best = { cpu, part };
  }
  return best;
}
