// A CPU that interrupts had mostly to themselves, whether one ran long or many came in a row.
import { formatPercent } from '../../../base/display/numbers';
import { EDGE, type TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { Cpu } from '../../../build/model/rows';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { interruptSuggestion } from '../../why/causes/interrupts';
import { eachPiece, lengthOf } from '../../why/stretch';
import { Words } from '../../why/wording';
import type { Case } from '../case';
import { MOST_OF_A_TASK, STORM_SHARE, STORM_TIME } from '../thresholds';

interface Storm extends TimeRange {
  busy: number;
}

/** Each stretch in which the interrupts' time most exceeds their allowed share. */
function stormsOf({ interrupts: lane }: Cpu): Storm[] {
  const storms: Storm[] = [];
  let [from, to, busy, bestBusy, best] = [0, -Infinity, 0, 0, 0];
  for (let at = 0; at < lane.length; at++) {
    const word = lane.word(at);
    const isLast = at + 1 === lane.length;
    if (!isLast && (!isDrawn(word) || word & EDGE)) continue;
    const start = lane.time(at);
    if (isLast || busy - STORM_SHARE * (start - from) <= 0 || start - to > STORM_TIME) {
      if (bestBusy >= STORM_TIME) storms.push({ from, to, busy: bestBusy });
      from = to = start;
      busy = bestBusy = best = 0;
    }
    if (isLast) break;
    const end = lane.time(at + 1);
    busy += end - start;
    if (busy - STORM_SHARE * (end - from) <= best) continue;
    best = busy - STORM_SHARE * (end - from);
    bestBusy = busy;
    to = end;
  }
  return storms.sort((a, b) => b.busy - a.busy).slice(0, MOST_OF_A_TASK);
}

export function interruptStorms(trace: LoadedTrace, cpu: Cpu): Case[] {
  const words = new Words(trace);
  return stormsOf(cpu).map(({ busy, ...range }) => {
    const shares = new Map<number, number>();
    eachPiece(cpu.interrupts, range, (index, from, to) => {
      const word = cpu.interrupts.word(index);
      if (isDrawn(word)) shares.set(detailOf(word), (shares.get(detailOf(word)) ?? 0) + to - from);
    });
    const [[id, ns]] = [...shares].sort((a, b) => b[1] - a[1]);
    const source = trace.model.rows.all[id];
    return {
      ...{ ...range, row: cpu, cause: 'interrupts', source, lateNs: busy, at: range.from, weight: 1, stands: true },
      tell: () => ({
        sentence: `Interrupts kept CPU ${cpu.number} for ${words.duration(busy)}, and ${source.name} had the most of it.`,
        evidence: [
          `${source.name} had ${formatPercent(ns / lengthOf(range))} of the CPU for ${words.duration(lengthOf(range))}, and no task could preempt it.`,
        ],
        advice: interruptSuggestion(source.name),
        caveats: [],
      }),
    };
  });
}
