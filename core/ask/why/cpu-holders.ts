import { Share } from '../../base/protocol/timeline';
import { State } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Cpu, ModelRow } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import { laneTotals } from '../../build/model/zoom-index';
import { lookup } from './evidence/event-lookup';
import { nmisWithin } from './evidence/nmis';
import { throttleOf } from './evidence/throttling';
import { clamp, eachPiece, type Stretch, subjectOf } from './stretch';

/** Finds who had a CPU while a task wanted it. Each method gives the parts of a stretch to `take`, in time order. */
export class CpuHolders {
  private readonly hasNmis: boolean;

  constructor(
    private readonly trace: LoadedTrace,
    private readonly take: (stretch: Stretch) => void,
  ) {
    this.hasNmis = lookup(trace).has('nmi_handler', 'nmi_noise');
  }

  ofWait(stretch: Stretch): void {
    const wait = stretch.wait!;
    const throttle = throttleOf(this.trace, subjectOf(stretch), wait, () => {
      const all: Stretch[] = [];
      new CpuHolders(this.trace, (one) => all.push(one)).alongQueues(stretch.over(wait.from, wait.to));
      return all;
    });
    if (throttle === undefined) return this.alongQueues(stretch);
    const throttled = stretch.over(clamp(throttle.from, stretch), clamp(throttle.to, stretch), throttle.timer);
    throttled.throttle = throttle;
    this.alongQueues(stretch.over(stretch.from, throttled.from));
    this.take(throttled);
    this.alongQueues(stretch.over(throttled.to, stretch.to));
  }

  /** Gives the time to whatever had the stretch's CPU. */
  ofCpu(stretch: Stretch): void {
    const { rows } = this.trace.model;
    const cpu = stretch.cpu === undefined ? undefined : rows.cpus[stretch.cpu];
    if (cpu === undefined) return this.take(stretch.by('no-cpu'));
    eachPiece(cpu.lane, stretch, (index, from, to) => {
      const word = index < 0 ? State.Unknown : cpu.lane.word(index);
      const state = stateOf(word);
      const piece = stretch.over(from, to);
      if (state !== State.Running && state !== State.None)
        return this.take(piece.by(state === State.Lost ? 'lost' : 'missing-switch'));
      const holder = state === State.None ? cpu : rows.all[detailOf(word)];
      if (holder === cpu || stretch.pastDue || isMostlyInterrupted(cpu, piece)) this.ofInterrupts(cpu, piece, holder);
      else this.withNmis(piece.by(holder));
    });
  }

  /** Gives the time to the CPU's innermost interrupts, and what they leave to `otherwise`. */
  ofInterrupts(cpu: Cpu, stretch: Stretch, otherwise: Stretch['cause']): void {
    eachPiece(cpu.interrupts, stretch, (index, from, to) => {
      const word = index < 0 ? State.None : cpu.interrupts.word(index);
      const cause: ModelRow | undefined = isOnCpu(word) ? this.trace.model.rows.all[detailOf(word)] : undefined;
      this.withNmis(stretch.over(from, to, cause ?? otherwise));
    });
  }

  /** Takes the NMIs of a stretch's CPU out of it. */
  withNmis(stretch: Stretch): void {
    if (!this.hasNmis || stretch.cpu === undefined) return this.take(stretch);
    let { from } = stretch;
    for (const nmi of nmisWithin(this.trace, stretch.cpu, stretch)) {
      const cut = stretch.over(Math.max(from, nmi.from), Math.min(stretch.to, nmi.to), nmi.row);
      if (cut.state === 'running') cut.state = 'interrupted';
      this.take(stretch.over(from, cut.from));
      this.take(cut);
      from = cut.to;
    }
    this.take(stretch.over(from, stretch.to));
  }

  /** Where migrations are not recorded, sched_wakeup still names the queue, from which another CPU may have pulled it. */
  private queueOfWake(stretch: Stretch): number | undefined {
    const found = lookup(this.trace);
    const { lane } = subjectOf(stretch);
    if (found.has('sched_migrate_task') || stateOf(lane.word(stretch.index)) !== State.Woken) return undefined;
    const wake = lane.event(stretch.index);
    const target = found.name(wake) === 'sched_wakeup' ? found.field(wake, 'target_cpu') : undefined;
    return typeof target === 'number' && this.trace.model.rows.cpus[target] ? target : undefined;
  }

  /** Cuts a wait where the task moved to another CPU's queue. */
  private alongQueues(stretch: Stretch): void {
    const { lane, migrations } = subjectOf(stretch);
    const { index, to, wait } = stretch;
    let { from } = stretch;
    let moved = false;
    for (
      let at = migrations?.indexFrom(wait!.from) ?? 0;
      migrations && at < migrations.length && migrations.time(at) <= wait!.to;
      at++
    ) {
      const until = Math.min(to, migrations.time(at));
      if (until > from) this.ofCpu(stretch.over(from, until).on(cpuOf(migrations.word(at))));
      from = Math.max(from, until);
      moved = true;
    }
    if (to <= from) return;
    const word = lane.word(index);
    const next = index + 1 < lane.length ? lane.word(index + 1) : State.Unknown;
    const stayed = stateOf(word) === State.Preempted && !moved;
    if (stayed || isOnCpu(next))
      this.ofCpu(stretch.over(from, to).on(stayed ? cpuOf(word) : (this.queueOfWake(stretch) ?? cpuOf(next))));
    else this.take(stretch.over(from, to, stateOf(next) === State.Woken ? 'missing-switch' : 'trace-edge'));
  }
}

/** A task that holds a CPU would hold it without the ticks that interrupt it, so up to half they are its time too. */
function isMostlyInterrupted({ interrupts }: Cpu, piece: Stretch): boolean {
  const at = interrupts.indexAt(piece.from);
  if (at + 1 === interrupts.length || interrupts.time(at + 1) >= piece.to)
    return at >= 0 && isOnCpu(interrupts.word(at));
  return laneTotals(interrupts, piece)[Share.Running] > (piece.to - piece.from) / 2;
}
