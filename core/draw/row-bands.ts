import type { Row } from '../base/protocol/trace';

/** A stripe of a row, measured from the row's top. */
export interface Band {
  y: number;
  height: number;
}

export interface RowLook {
  /** Times the usual height. */
  scale: number;
  idle: boolean;
  frequency: boolean;
  /** The default is `roomy`. */
  cpus?: keyof typeof CPU_BANDS;
}

/** How a row's height is shared out. */
export interface RowBands {
  height: number;
  /** The first lane. The others follow it, each `pitch` lower than the one before. */
  spans: Band;
  pitch: number;
  interrupts?: Band;
  idle?: Band;
  series?: Band;
}

const PITCH = 17;
/** An interrupt's further lanes hold only the times when it ran on several CPUs at once. */
const THIN_PITCH = 4;
const MARGIN = 2;
const SERIES = 46;
/** Of a task's counters and a CPU's runnable tasks, which are many and not what the chart is about. */
const LOW_SERIES = 18;
const CPU_BANDS = {
  roomy: { margin: MARGIN, interrupts: 5, spans: PITCH, idle: 4, frequency: 14 },
  compact: { margin: 1, interrupts: 2, spans: 13, idle: 2, frequency: 4 },
  thin: { margin: 1, interrupts: 1, spans: 9, idle: 1, frequency: 0 },
};

const hasThinLanes = (row: Row): boolean => row.group === 'irq' && !row.nested;

/** A CPU has its interrupts above its tasks, and its idle states and frequency below them. */
export function rowBands(row: Row, { scale, idle, frequency, cpus = 'roomy' }: RowLook): RowBands {
  const scaled = (length: number): number => Math.max(1, Math.round(length * scale));
  const margin = Math.min(MARGIN, Math.round(MARGIN * scale));
  const pitch = Math.max(2, scaled(PITCH));
  if (row.kind === 'series') {
    const series = { y: margin + 1, height: scaled(row.pid > 0 || row.group === 'cpu' ? LOW_SERIES : SERIES) };
    return { height: series.y + series.height + margin + 1, spans: series, pitch, series };
  }
  if (row.kind !== 'cpu') {
    const further = hasThinLanes(row) ? Math.max(2, scaled(THIN_PITCH)) : pitch;
    return {
      height: pitch + further * (row.lanes - 1) + 2 * margin,
      spans: { y: margin, height: pitch - 1 },
      pitch: further,
    };
  }
  const sizes = CPU_BANDS[cpus];
  const rim = Math.min(margin, sizes.margin);
  const interrupts = { y: rim, height: row.has?.interrupts === false ? 0 : scaled(sizes.interrupts) };
  const spans = { y: rim + interrupts.height, height: Math.max(2, scaled(sizes.spans)) };
  const hasIdle = idle && row.has?.idle !== false;
  const hasFrequency = frequency && sizes.frequency > 0 && (row.series?.samples ?? 0) > 0;
  const power = {
    y: spans.y + spans.height + (cpus === 'roomy' ? 1 : 0),
    height: hasFrequency ? scaled(sizes.frequency) : hasIdle ? scaled(sizes.idle) : 0,
  };
  return {
    height: power.y + power.height + rim,
    spans,
    pitch,
    interrupts,
    idle: hasIdle ? power : undefined,
    series: hasFrequency ? power : undefined,
  };
}

/** Where a lane of a row is drawn, if it is. */
export function bandOf(bands: RowBands, row: Row, lane: { role: string; lane: number }): Band | undefined {
  if (lane.role === 'interrupts') return bands.interrupts;
  if (lane.role === 'idle') return bands.idle;
  const { spans, pitch } = bands;
  const index = Math.min(lane.lane, row.lanes - 1);
  return index <= 0 ? spans : { y: spans.y + spans.height + 1 + pitch * (index - 1), height: pitch - 1 };
}

/** The lane at a depth in the row. */
export function laneAt({ spans, pitch }: RowBands, row: Row, depth: number): number {
  return Math.max(0, Math.min(row.lanes - 1, 1 + Math.floor((depth - spans.y - spans.height - 1) / pitch)));
}
