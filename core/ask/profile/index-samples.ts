import type { FrameId } from '../../base/protocol/profile';
import type { EventId } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Task } from '../../build/model/rows';
import type { Work } from '../slices';
import { EventStacks } from './event-stacks';
import { isTracer, trimmer } from './machinery';
import type { ProfileIndex, StackTrack } from './profile-index';
import { eventName } from './sources';
import type { StackId } from './stack-tree';

const EVENTS_PER_STEP = 256;

interface Owner {
  readonly track: StackTrack;
  readonly root: StackId;
  /** When the next task with its pid is born. */
  readonly until: number;
}

/** Fills the index with the stacks of the events of one name. */
export function* indexSamples(trace: LoadedTrace, index: ProfileIndex): Work {
  const { events, types, model } = trace;
  const stacks = EventStacks.of(trace);
  const { follow } = stacks;
  const wanted = types.map((type) => eventName(type) === index.source.name);
  const cpuFields = types.map((type) => (type.name === 'perf_sample' ? type.field('cpu') : undefined));
  const trim = index.source.kind === 'events' ? trimmer(index.frames, isTracer) : undefined;
  const lives = new Map<number, Task[]>();
  for (const task of model.rows.tasks) {
    if (!lives.has(task.pid)) lives.set(task.pid, []);
    lives.get(task.pid)!.push(task);
  }
  const owners = new Map<number, Owner>();
  const ownerAt = (pid: number, time: number): Owner => {
    const tasks = lives.get(pid) ?? [];
    const life = Math.max(
      0,
      tasks.findLastIndex(({ bornAt = -Infinity }) => bornAt <= time),
    );
    const root = index.rootOf(tasks.at(life)?.name ?? trace.reader.comm());
    return { track: index.addTrack(tasks.at(life)), root, until: tasks.at(life + 1)?.bornAt ?? Infinity };
  };

  const add = (id: EventId): void => {
    const pid = events.pid(id);
    const time = events.time(id);
    const frames: FrameId[] = [];
    stacks.read(id, frames, follow);
    trim?.(frames);
    let owner = owners.get(pid);
    if (!owner || time >= owner.until) owners.set(pid, (owner = ownerAt(pid, time)));
    const { track, root } = owner;
    const cpu = events.cpu(id);
    track.times.push(time);
    track.stacks.push(index.tree.extend(root, frames));
    // Perfetto's samples have their CPU only as a field.
    track.cpus.push(cpu >= 0 ? cpu : Number(cpuFields[events.type(id)]?.read() ?? -1));
    track.periods.push(stacks.period());
  };
  // V8 optimises a loop in a plain function sooner than one in a generator.
  const addAll = (from: EventId, to: EventId): void => {
    for (let id = from; id < to; id++) if (wanted[events.type(id)]) add(id);
  };
  for (let id = 0; id < events.length; id += EVENTS_PER_STEP)
    yield addAll(id, Math.min(events.length, id + EVENTS_PER_STEP));
}
