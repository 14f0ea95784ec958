// Who had a CPU while a task wanted it.
import { Share } from '../../base/protocol/timeline';
import { State, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Cpu, ModelRow } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import { laneTotals } from '../../build/model/zoom-index';
import { nmisWithin } from './evidence/nmis';
import { throttleOf } from './evidence/throttling';
import { piecesOf, type Stretch, subjectOf } from './stretch';

/** A stretch that still lacks its cause. */
export type Blank = Omit<Stretch, 'cause'>;

/** Explains a part of the wait at `blank.index`, whose whole is `blank.wait`. */
export function explainWait(trace: LoadedTrace, blank: Blank): Stretch[] {
  const wait = blank.wait!;
  const throttled = throttleOf(trace, blank.path.at(-1)!, wait, () => alongQueues(trace, { ...blank, ...wait }));
  if (throttled === undefined) return alongQueues(trace, blank);
  const { from: begins, to: ends, ...throttle } = throttled;
  const [from, to] = [begins, ends].map((time) => Math.max(blank.from, Math.min(blank.to, time)));
  return [
    ...alongQueues(trace, { ...blank, to: from }),
    ...(from < to ? [{ ...blank, from, to, cause: throttle.timer, throttle }] : []),
    ...alongQueues(trace, { ...blank, from: to }),
  ];
}

/** Cuts a wait where the task moved to another CPU's queue. */
function alongQueues(trace: LoadedTrace, blank: Blank): Stretch[] {
  const { lane, migrations } = subjectOf(blank);
  const { index, to } = blank;
  const parts: Stretch[][] = [];
  let { from } = blank;
  let moved = false;
  for (
    let at = migrations?.indexFrom(blank.wait!.from) ?? 0;
    migrations && at < migrations.length && migrations.time(at) <= blank.wait!.to;
    at++
  ) {
    const until = Math.min(to, migrations.time(at));
    if (until > from) parts.push(holdersOf(trace, { ...blank, from, to: until, cpu: cpuOf(migrations.word(at)) }));
    from = Math.max(from, until);
    moved = true;
  }
  if (to <= from) return parts.flat();
  const word = lane.word(index);
  const next = index + 1 < lane.length ? lane.word(index + 1) : State.Unknown;
  const stayed = stateOf(word) === State.Preempted && !moved;
  if (stayed || isOnCpu(next)) parts.push(holdersOf(trace, { ...blank, from, cpu: cpuOf(stayed ? word : next) }));
  else parts.push([{ ...blank, from, cause: stateOf(next) === State.Woken ? 'missing-switch' : 'trace-edge' }]);
  return parts.flat();
}

/** Gives the time to whatever had `blank.cpu`. */
export function holdersOf(trace: LoadedTrace, blank: Blank): Stretch[] {
  const cpu = trace.model.rows.cpus[blank.cpu ?? -1];
  if (cpu === undefined) return [{ ...blank, cause: 'no-cpu' }];
  return [...piecesOf(cpu.lane, blank)].flatMap(({ index, from, to }): Stretch[] => {
    const word = index < 0 ? State.Unknown : cpu.lane.word(index);
    const state = stateOf(word);
    const piece = { ...blank, from, to };
    if (state !== State.Running && state !== State.None)
      return [{ ...piece, cause: state === State.Lost ? 'lost' : 'missing-switch' }];
    const holder = state === State.None ? cpu : trace.model.rows.all[detailOf(word)];
    // A task that holds a CPU would hold it without the ticks that interrupt it, so they are its time too.
    const interrupted =
      holder === cpu || blank.pastDue || laneTotals(cpu.interrupts, piece)[Share.Running] > (to - from) / 2;
    return (interrupted ? interruptsOf(trace, cpu, piece, holder) : [{ ...piece, cause: holder }]).flatMap((stretch) =>
      withNmis(trace, stretch),
    );
  });
}

/** Gives the time to the CPU's innermost interrupts, and what they leave to `otherwise`. */
export function interruptsOf(trace: LoadedTrace, cpu: Cpu, blank: Blank, otherwise?: ModelRow): Stretch[] {
  return [...piecesOf(cpu.interrupts, blank)].map(({ index, from, to }) => {
    const word = index < 0 ? State.None : cpu.interrupts.word(index);
    return {
      ...blank,
      from,
      to,
      cause: isOnCpu(word) ? trace.model.rows.all[detailOf(word)] : (otherwise ?? 'unseen-interrupt'),
    };
  });
}

/** Takes the NMIs of a stretch's CPU out of it. */
export function withNmis(trace: LoadedTrace, stretch: Stretch): Stretch[] {
  const nmis = stretch.cpu === undefined ? [] : nmisWithin(trace, stretch.cpu, stretch);
  if (nmis.length === 0) return [stretch];
  const state = stretch.state === 'running' ? 'interrupted' : stretch.state;
  let { from } = stretch;
  const parts = nmis.flatMap((nmi): Stretch[] => {
    const cut: TimeRange = { from: Math.max(from, nmi.from), to: Math.min(stretch.to, nmi.to) };
    const before = { ...stretch, from, to: cut.from };
    from = cut.to;
    return [before, { ...stretch, ...cut, state, cause: nmi.row }];
  });
  return [...parts, { ...stretch, from }].filter((part) => part.to > part.from);
}
