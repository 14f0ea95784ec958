import type { EventType } from './reader';
import type { Renumber } from './renumbered-fields';

/** Above the kernel's highest pid. */
const SET_APART = 10_000_000;

/**
 * Where perf runs in a container, it numbers threads as the container does, and gives 0 for all that are outside.
 * Tracepoints' fields have the kernel's own numbers. An event that has both shows how they belong together.
 */
export class PidNamespace {
  private readonly pids = new Map<number, number>();
  private readonly tids = new Map<number, number>();
  private readonly globalPids = new Set<number>();
  private readonly running = new Map<number, number>();
  private readonly previous = new Map<number, number>();

  /** Whether perf's number for a thread shows that it ran in a container. An exiting thread has -1 anywhere. */
  static shows(tid: number, pid: number): boolean {
    return tid >= 0 && tid !== pid;
  }

  /** Call it for all such events before any is read, as a thread may be met before the event that tells its pid. */
  learn(tid: number, pid: number, cpu: number): void {
    this.globalPids.add(pid);
    if (tid > 0 && !this.pids.has(tid)) this.pids.set(tid, pid);
    if (tid > 0) this.tids.set(pid, tid);
    if (!this.running.has(cpu)) this.running.set(cpu, pid);
  }

  switchTasks(from: number, to: number, cpu: number): void {
    this.previous.set(cpu, from);
    this.running.set(cpu, to);
  }

  /** The kernel's number for one of perf's. One that no event explains must not be taken for another task's. */
  private readonly pidOf = (tid: number): number =>
    tid <= 0 ? tid : (this.pids.get(tid) ?? (this.globalPids.has(tid) ? tid + SET_APART : tid));

  tidOf(pid: number): number | undefined {
    return this.tids.get(pid);
  }

  /** Undefined unless an event has told it. */
  processOf(tgid: number | undefined): number | undefined {
    return tgid === undefined ? undefined : this.pids.get(tgid);
  }

  /** For the fields of perf's own records, which have its numbers. */
  renumbering({ name }: EventType, field: string): Renumber | undefined {
    return name.startsWith('perf_') && field.endsWith('pid') ? this.pidOf : undefined;
  }

  /** The task of an event that has only perf's number. perf records that a task `leaves` after the switch's tracepoint. */
  taskOf(tid: number, cpu: number, leaves = false): number {
    const running = (leaves ? this.previous.get(cpu) : undefined) ?? this.running.get(cpu);
    if (tid > 0 || running === undefined) return this.pidOf(tid);
    return tid === 0 && this.tids.has(running) ? 0 : running;
  }

  /** Who the last switch says is running, if no event has told perf's number for it. */
  unexplainedOn(cpu: number, tid: number): number | undefined {
    const running = this.running.get(cpu);
    return tid > 0 && !this.pids.has(tid) && running && !this.tids.has(running) ? running : undefined;
  }
}
