import type { FrameId, OffCpuState } from '../../base/protocol/profile';
import { EDGE, State } from '../../base/protocol/trace';
import { sortedOrder } from '../../base/sorting/sorted-order';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NO_EVENT } from '../../build/model/lane';
import { NumberList } from '../../build/model/number-list';
import { stateOf } from '../../build/model/span-word';
import type { Work } from '../slices';
import { EventStacks } from './event-stacks';
import { isSwitchMachinery, trimmer } from './machinery';
import { NO_STACK, type ProfileIndex } from './profile-index';
import { switchOutBefore } from './stack-at';

const STEP = 256;
const STATES: Partial<Record<State, OffCpuState>> = {
  [State.None]: 'asleep',
  [State.Blocked]: 'blocked',
  [State.Woken]: 'waiting',
  [State.Preempted]: 'waiting',
};

/** Fills the index with each task's time off the CPUs, under the stack with which it left. */
export function* indexOffCpu(trace: LoadedTrace, index: ProfileIndex): Work {
  const { tree, symbols } = index;
  /** For each stretch that has a switch before it: that event, and where its stack goes. */
  const [switches, tracks, entries] = [new NumberList(), new NumberList(), new NumberList()];
  for (const task of trace.model.rows.tasks) {
    const { lane } = task;
    const track = index.addTrack(task);
    const roots: Partial<Record<OffCpuState, number>> = {};
    for (let at = 0; at < lane.length; at++) {
      const state = STATES[stateOf(lane.word(at))];
      const event = state ? switchOutBefore(lane, at) : NO_EVENT;
      track.times.push(lane.time(at));
      track.cpus.push(event === NO_EVENT ? -1 : trace.events.cpu(event));
      track.stacks.push(
        state
          ? (roots[state] ??= tree.child(index.rootOf(task.name), symbols.frames.intern('state', state)))
          : NO_STACK,
      );
      // One that lasts to the end of the trace is right as far as it goes.
      if (state && lane.word(at) & EDGE && at + 2 < lane.length) track.unseenEnds.add(at);
      if (at % STEP === 0) yield;
      if (event === NO_EVENT) continue;
      switches.push(event);
      tracks.push(index.tracks.length - 1);
      entries.push(at);
    }
  }

  // In the order of the file, so that each of its blocks is read once.
  const stacks = EventStacks.of(trace);
  const { follow } = stacks;
  const trim = trimmer(index.frames, isSwitchMachinery);
  const frames: FrameId[] = [];
  let [last, done] = [NO_EVENT, 0];
  for (const job of sortedOrder(switches.values, switches.length)) {
    if (++done % STEP === 0) yield;
    if (switches.values[job] !== last) {
      frames.length = 0;
      stacks.readSwitch((last = switches.values[job]), frames, follow);
      trim(frames);
    }
    const { values } = index.tracks[tracks.values[job]].stacks;
    values[entries.values[job]] = tree.extend(values[entries.values[job]], frames);
  }
}
