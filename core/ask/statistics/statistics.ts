import type { Scope } from '../../base/protocol/scope';
import type { CpuLoad, CpuStatistics, Residency } from '../../base/protocol/statistics';
import { Share } from '../../base/protocol/timeline';
import { type Nanoseconds, type RowId, State, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Lane } from '../../build/model/lane';
import type { Cpu } from '../../build/model/rows';
import { detailOf, isDrawn, stateOf } from '../../build/model/span-word';
import { COUNT, laneTotals } from '../../build/model/zoom-index';
import type { Work } from '../slices';
import { Residencies, UNCOUNTED } from './residencies';

/** `levels` names the keys of `residencies`, where they are not the levels themselves. */
interface CpuLevels {
  cpu: Cpu;
  residencies: Residencies;
  levels?: number[];
}

function residencyRows(all: CpuLevels[], { range, cpus }: Scope): Residency[] {
  return all.flatMap(({ cpu, residencies, levels }) => {
    if (cpus && !cpus.includes(cpu.number)) return [];
    const tally = residencies.within(range);
    const rows = tally.keys.map((key) => ({ row: cpu.id, level: levels?.[key] ?? key, ns: tally.get(key) }));
    return rows.sort((a, b) => a.level - b.level);
  });
}

function isGap(lane: Lane, index: number): boolean {
  const state = stateOf(lane.word(index));
  return state === State.Unknown || state === State.Lost;
}

function hasGap(lane: Lane): boolean {
  for (let index = 0; index + 1 < lane.length; index++) {
    if (isGap(lane, index) && lane.time(index + 1) > lane.time(index)) return true;
  }
  return false;
}

/** What the model's own sums lack for answering any range of a complete trace at once. */
export class StatisticsIndex {
  /** Only of the few lanes that have a stretch of which the trace says nothing. */
  private readonly gaps = new Map<Lane, Residencies>();
  private readonly idle: CpuLevels[] = [];
  private readonly frequency: CpuLevels[] = [];
  private readonly cpus: Cpu[];
  /** Going by these leaves most tasks of a large trace untouched. */
  readonly taskIds: RowId[];

  constructor(private readonly trace: LoadedTrace) {
    this.cpus = trace.model.rows.cpus.filter((cpu) => cpu !== undefined);
    this.taskIds = trace.model.rows.tasks.map(({ id }) => id);
  }

  *build(): Work<this> {
    for (const { lane } of [...this.trace.model.rows.tasks, ...this.cpus]) yield* this.indexGaps(lane);
    for (const cpu of this.cpus) yield* this.indexPower(cpu);
    return this;
  }

  loads({ range, cpus }: Scope): CpuLoad[] {
    return this.cpus.filter(({ number }) => cpus?.includes(number) ?? true).map((cpu) => this.load(cpu, range));
  }

  ofCpus(scope: Scope): Omit<CpuStatistics, 'interruptedNs'> {
    return {
      cpus: this.loads(scope),
      idle: residencyRows(this.idle, scope),
      frequency: residencyRows(this.frequency, scope),
    };
  }

  private *indexGaps(lane: Lane): Work {
    yield;
    if (!hasGap(lane)) return;
    const gaps = new Residencies(lane, (index) => (isGap(lane, index) ? 0 : UNCOUNTED), lane.lastTime);
    yield* gaps.build();
    this.gaps.set(lane, gaps);
  }

  private *indexPower(cpu: Cpu): Work {
    const { idle } = cpu;
    const depthAt = (index: number): number => (isDrawn(idle.word(index)) ? detailOf(idle.word(index)) : UNCOUNTED);
    const depths = new Residencies(idle, depthAt, idle.lastTime);
    yield* depths.build();
    this.idle.push({ cpu, residencies: depths });

    const samples = cpu.frequency.settle();
    const levels: number[] = [];
    const keys = new Map<number, number>();
    const keyAt = (index: number): number => {
      const khz = samples.value(index);
      if (!keys.has(khz)) keys.set(khz, levels.push(khz) - 1);
      return keys.get(khz)!;
    };
    const frequencies = new Residencies(samples, keyAt, this.trace.range.to);
    yield* frequencies.build();
    this.frequency.push({ cpu, residencies: frequencies, levels });
  }

  /** The part of the range in which the trace says what the lane's task or CPU did. */
  knownTime(lane: Lane, range: TimeRange): Nanoseconds {
    if (lane.length === 0) return 0;
    const covered = Math.min(range.to, lane.lastTime) - Math.max(range.from, lane.time(0));
    return covered <= 0 ? 0 : covered - (this.gaps.get(lane)?.within(range).get(0) ?? 0);
  }

  private load(cpu: Cpu, range: TimeRange): CpuLoad {
    const totals = laneTotals(cpu.lane, range);
    const known = this.knownTime(cpu.lane, range);
    return {
      row: cpu.id,
      busyNs: totals[Share.Running],
      idleNs: known - totals[Share.Running],
      unknownNs: range.to - range.from - known,
      interruptNs: laneTotals(cpu.interrupts, range)[Share.Running],
      runs: totals[COUNT],
    };
  }
}
