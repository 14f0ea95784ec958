import type { Process, SeriesOptions } from 'wakeline/plugin';
import { type EventId, type Nanoseconds, type Row, type RowId, State } from '../../base/protocol/trace';
import { Lane, NO_EVENT } from './lane';
import { Samples } from './samples';
import type { SpanStack, Track } from './span-stack';

/** A row of the chart. Plugins hold it as a `Process` or a `Series`. */
export class ModelRow implements Process {
  /** Given by the `RowTable`. */
  id: RowId = -1;
  spans: SpanStack | undefined = undefined;
  ticks: Lane | undefined = undefined;
  children: Map<string, ModelRow> | undefined = undefined;

  constructor(
    readonly kind: Row['kind'],
    readonly key: string,
    readonly pid: number,
    public name: string,
    public type: string,
    readonly parent: ModelRow | undefined = undefined,
  ) {}

  /** The lanes of role `spans`, from the top. */
  lanes(): Lane[] {
    return this.spans?.lanes() ?? [];
  }

  /** The lanes whose time adds up to the row's. */
  summedLanes(): Lane[] {
    return this.spans?.outermostLanes() ?? [];
  }
}

export const UNNAMED = '<...>';
/** Pids are given out in turn, so one seldom comes round again as soon as this. */
const LONGEST_EXIT_NS = 1e9;

/** A wake that may have found its task on a CPU, and so counts only if what follows bears it out. */
export interface PendingWake {
  waker: RowId;
  time: Nanoseconds;
  event: EventId;
}

export type InterruptLevel = 'softirq' | 'hardirq' | 'nmi';

const UNRECORDED = { softirq: 'unrecorded softirq', hardirq: 'unrecorded interrupt', nmi: 'unrecorded NMI' };

/** Stands for the interrupts of which only the flags of other events tell. It has a tick for each thing that they did. */
export class UnrecordedInterrupt extends ModelRow {
  constructor(readonly level: InterruptLevel) {
    super('process', `unrecorded:${level}`, 0, UNRECORDED[level], 'unrecorded');
  }
}

/** The spans that preempt, outermost first, with the context in which each began. */
export interface PreemptingSpans {
  readonly preemptingRows: ModelRow[];
  readonly preemptingTracks: Track[];
  /** 0 where the trace does not tell. */
  readonly preemptingContexts: number[];
}

export class Task extends ModelRow {
  readonly lane: Lane = new Lane();
  migrations: Lane | undefined = undefined;
  /** The state of the lane's last entry, with Interrupted as Running. */
  state: State = State.Unknown;
  /** Where it runs now. */
  cpu: Cpu | undefined = undefined;
  /** Its CPU and priority when it last ran. */
  placement = 0;
  pendingWake: PendingWake | undefined = undefined;
  /** Undefined if the trace does not show it. */
  bornAt: Nanoseconds | undefined = undefined;
  dead = false;
  /** For a thread that ended by calling exec: the task that it went on as, under the pid of its process. */
  became: Task | undefined = undefined;
  /** On PREEMPT_RT: the softirq and timers that left the CPU with it. */
  suspended: PreemptingSpans | undefined = undefined;
  /** The pid of its process, where the trace tells it. It is final once the model is finished. */
  tgid: number | undefined = undefined;
  /** A thread that is known to be of the same process. */
  sibling: Task | undefined = undefined;
  /** Whether it is a kernel thread, where the trace tells it. */
  kernel: boolean | undefined = undefined;
  processName: string | undefined = undefined;
  /** Whether the reader has been asked about it. */
  described = false;
  onCpuNs: Nanoseconds = 0;
  edgeNs: Nanoseconds = 0;

  /** `life` counts the earlier tasks with this pid. */
  constructor(
    pid: number,
    readonly life: number,
  ) {
    super('task', `task:${pid}:${life}`, pid, UNNAMED, 'user_process');
  }

  /** Whether a dead task may yet run: the last steps of an exit can wait for a lock, when the state reads X or Z. */
  mayStillExit(time: Nanoseconds): boolean {
    return this.became === undefined && time - this.lane.lastTime < LONGEST_EXIT_NS;
  }

  override lanes(): Lane[] {
    return [this.lane, ...super.lanes()];
  }

  override summedLanes(): Lane[] {
    return [this.lane];
  }
}

/** A CPU's row. To plugins it is that CPU's idle task. */
export class Cpu extends ModelRow implements PreemptingSpans {
  /** What the trace calls it, where it holds several machines. */
  givenName: string | undefined = undefined;
  /** Who ran. `None` is the idle task. */
  readonly lane: Lane = new Lane();
  /** The innermost span that preempts. */
  readonly interrupts: Lane = new Lane();
  readonly idle: Lane = new Lane();
  readonly frequency: Samples = new Samples();

  /** Undefined while it is idle, or while the trace does not say. */
  task: Task | undefined = undefined;
  /** The time of its last switch, or from which it has been watched. */
  since: Nanoseconds = NaN;
  /** The event of its last switch. */
  switchEvent: EventId = NO_EVENT;
  /** The entry in the task's lane that began its stretch here. */
  firstEntry = 0;
  /** Where the task has been switched in elsewhere without leaving here: that entry in its lane. Else -1. */
  leftEntry = -1;
  /** The open spans that preempt, outermost first. Only the first `depth` count. */
  readonly preemptingRows: ModelRow[] = [];
  readonly preemptingTracks: Track[] = [];
  readonly preemptingContexts: number[] = [];
  depth = 0;
  /** The span that preempted and has just ended, until another begins. */
  ended: ModelRow | undefined = undefined;
  endedAt: Nanoseconds = NaN;
  endedContext = 0;
  sawSoftirq = false;
  /** Whether a span that preempts has begun again without an end. */
  missesExits = false;
  inIdleState = false;

  constructor(
    readonly number: number,
    since: Nanoseconds,
  ) {
    super('cpu', `cpu:${number}`, 0, '<idle>', 'cpu');
    this.since = since;
  }

  override lanes(): Lane[] {
    return [this.lane];
  }

  override summedLanes(): Lane[] {
    return [this.lane];
  }
}

export class SeriesRow extends ModelRow {
  readonly samples: Samples = new Samples();

  constructor(
    key: string,
    name: string,
    parent: ModelRow | undefined,
    readonly options: Pick<SeriesOptions, 'type' | 'unit' | 'scale' | 'style'>,
  ) {
    super('series', key, parent?.pid ?? 0, name, parent?.type ?? options.type ?? 'misc', parent);
  }
}
