import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Lane } from '../../build/model/lane';
import type { Cpu, ModelRow } from '../../build/model/rows';
import { detailOf, isDrawn, stateOf } from '../../build/model/span-word';
import { COUNT, laneTotals, SUMS, type ZoomIndex, zoomIndex } from '../../build/model/zoom-index';
import type { Columns, CpuLoad, Residency, SpanTotals, Statistics, TaskTimes } from '../../base/protocol/statistics';
import { Share } from '../../base/protocol/timeline';
import { type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import { BlockTallies, Tally } from './block-tallies';
import { eventDensity } from '../events/event-density';
import { longer, LongestSpans } from './longest-spans';
import { Residencies, UNCOUNTED } from './residencies';
import type { Work } from '../slices';

const EVENT_BLOCK = 1 << 13;

/** `levels` names the keys of `residencies`, where they are not the levels themselves. */
interface CpuLevels {
  cpu: Cpu;
  residencies: Residencies;
  levels?: number[];
}

function residencyRows(all: CpuLevels[], range: TimeRange): Residency[] {
  return all.flatMap(({ cpu, residencies, levels }) => {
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
  private readonly types: BlockTallies;
  /** Only of the few lanes that have a stretch of which the trace says nothing. */
  private readonly gaps = new Map<Lane, Residencies>();
  private readonly idle: CpuLevels[] = [];
  private readonly frequency: CpuLevels[] = [];
  private readonly longest = new Map<ModelRow, LongestSpans[]>();
  private readonly cpus: Cpu[];
  private readonly taskSums: ZoomIndex[] = [];

  constructor(private readonly trace: LoadedTrace) {
    const { events, model } = trace;
    this.cpus = model.rows.cpus.filter((cpu) => cpu !== undefined);
    this.types = new BlockTallies(EVENT_BLOCK, (from, to, tally) => {
      for (let id = from; id < to; id++) tally.add(events.type(id), 1);
    });
  }

  *build(): Work<this> {
    const { events, model } = this.trace;
    yield* this.types.build(events.length);
    for (const { lane } of [...model.rows.tasks, ...this.cpus]) yield* this.indexGaps(lane);
    for (const { lane } of model.rows.tasks) this.taskSums.push(zoomIndex(lane));
    for (const cpu of this.cpus) yield* this.indexPower(cpu);
    for (const row of model.rows.all) {
      const lanes = row.kind === 'process' ? row.summedLanes().map((lane) => new LongestSpans(lane)) : [];
      for (const lane of lanes) yield* lane.build();
      if (lanes.length > 0) this.longest.set(row, lanes);
    }
    return this;
  }

  within(range: TimeRange, buckets: number): Statistics {
    const grid = { from: range.from, bucketNs: (range.to - range.from) / buckets, buckets };
    return {
      range,
      tasks: this.taskTimes(range),
      cpus: this.cpus.map((cpu) => this.load(cpu, range)),
      idle: residencyRows(this.idle, range),
      frequency: residencyRows(this.frequency, range),
      spans: [...this.longest.keys()].map((row) => this.spanTotals(row, range)).filter(({ count }) => count > 0),
      eventCounts: this.eventCounts(range),
      density: eventDensity(this.trace.events, grid, (id) => id),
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
  private knownTime(lane: Lane, range: TimeRange): Nanoseconds {
    if (lane.length === 0) return 0;
    const covered = Math.min(range.to, lane.lastTime) - Math.max(range.from, lane.time(0));
    return covered <= 0 ? 0 : covered - (this.gaps.get(lane)?.within(range).get(0) ?? 0);
  }

  /** There may be 50,000 tasks, so it allocates nothing for each. */
  private taskTimes(range: TimeRange): Columns<TaskTimes> {
    const { tasks } = this.trace.model.rows;
    const columns = Array.from({ length: 7 }, () => new Float64Array(tasks.length));
    const [row, running, interrupted, waiting, blocked, asleep, runs] = columns;
    const totals = new Float64Array(SUMS);
    let at = 0;
    tasks.forEach(({ id, lane }, index) => {
      const known = this.knownTime(lane, range);
      if (known === 0) return;
      this.taskSums[index].addTotals(range, totals.fill(0));
      row[at] = id;
      running[at] = totals[Share.Running];
      interrupted[at] = totals[Share.Interrupted];
      waiting[at] = totals[Share.Waiting];
      blocked[at] = totals[Share.Blocked];
      asleep[at] = known - running[at] - interrupted[at] - waiting[at] - blocked[at];
      runs[at++] = totals[COUNT];
    });
    return {
      row: row.slice(0, at),
      runningNs: running.slice(0, at),
      interruptedNs: interrupted.slice(0, at),
      waitingNs: waiting.slice(0, at),
      blockedNs: blocked.slice(0, at),
      asleepNs: asleep.slice(0, at),
      runs: runs.slice(0, at),
    };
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

  private spanTotals(row: ModelRow, range: TimeRange): SpanTotals {
    const longest = this.longest
      .get(row)
      ?.reduce<TimeRange | undefined>((so, lane) => longer(so, lane.within(range)), undefined);
    const sums = { row: row.id, count: 0, totalNs: 0, ownNs: 0, longest };
    for (const lane of row.summedLanes()) {
      const totals = laneTotals(lane, range);
      sums.count += totals[COUNT];
      sums.ownNs += totals[Share.Running];
      sums.totalNs += totals[Share.Running] + totals[Share.Interrupted];
    }
    return sums;
  }

  private eventCounts({ from, to }: TimeRange): Statistics['eventCounts'] {
    const { events, types } = this.trace;
    const tally = new Tally();
    this.types.addTo(tally, events.indexFrom(from), events.indexAfter(to));
    const counts = new Map<string, number>();
    for (const type of tally.keys) counts.set(types[type].name, (counts.get(types[type].name) ?? 0) + tally.get(type));
    return [...counts].map(([name, count]) => ({ name, count }));
  }
}
