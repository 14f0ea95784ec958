import type { TraceProperties } from '../../base/protocol/trace';
import { LIMITS } from '../input/limits';
import type { Message } from './message';
import type { Stamp } from './packet-events';

const START_OF_TRACE = 1;

/** What a trace says about its machine, and about how the recording went. */
export class RecordingFacts {
  readonly machine: Pick<TraceProperties, 'kernel' | 'cpus' | 'architecture'> = {};
  readonly more: Record<string, string> = {};
  started: Stamp | undefined = undefined;
  /** Whether the kernel's events from before the start were asked for. */
  keepsEarlierEvents = false;
  /** Whether one of Perfetto's own buffers was full, and gave up its oldest data or refused new. */
  overwritten = false;
  discarded = false;
  /** By CPU: the kernel's count of events that its full buffer refused, at the start and at the end. */
  private readonly dropped = new Map<number, { before: number; after: number }>();

  /** As one number, 4.14 being 414. */
  get kernelVersion(): number | undefined {
    const match = /^(\d+)\.(\d+)/.exec(this.machine.kernel ?? '');
    return match ? 100 * Number(match[1]) + Number(match[2]) : undefined;
  }

  droppedEvents(): [cpu: number, count: number][] {
    return [...this.dropped].flatMap(([cpu, { before, after }]) => (after > before ? [[cpu, after - before]] : []));
  }

  addSystemInfo(info: Message): void {
    const { machine } = this;
    const [uname, cpus] = [info.message(1), info.unsigned(8)];
    machine.kernel ??= uname?.text(3);
    machine.architecture ??= uname?.text(4);
    if (cpus && cpus <= LIMITS.cpus) machine.cpus = cpus;
    this.note('Android', info.text(2));
    this.note('SoC', info.text(9));
    this.note('Recorded by', info.text(4)?.replace(' (N/A)', ''));
  }

  addTrigger(trigger: Message): void {
    this.note('Trigger', trigger.text(1));
  }

  addServiceEvent(event: Message, stamp: Stamp | undefined): void {
    if (event.unsigned(2)) this.started ??= stamp;
  }

  addFtraceStats(stats: Message): void {
    for (const entry of stats.messages(2)) {
      const [cpu, count] = [entry.unsigned(1) ?? 0, entry.unsigned(8) ?? 0];
      const counts = this.dropped.get(cpu) ?? { before: count, after: count };
      counts[stats.unsigned(1) === START_OF_TRACE ? 'before' : 'after'] = count;
      this.dropped.set(cpu, counts);
    }
    this.keepsEarlierEvents ||= Boolean(stats.unsigned(8));
    this.note('Could not be enabled', stats.texts(7).join(', '));
  }

  addBufferStats(stats: Message): void {
    for (const buffer of stats.messages(1)) {
      this.overwritten ||= Boolean(buffer.unsigned(3));
      this.discarded ||= Boolean(buffer.unsigned(18));
    }
  }

  private note(label: string, value: string | undefined): void {
    if (value) this.more[label] = value;
  }
}
