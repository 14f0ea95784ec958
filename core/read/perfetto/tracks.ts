import type { Message } from './message';
import { isPid, type ProcessTree, programOf } from './process-tree';

const DEEPEST = 16;
const UNITS = [undefined, 'ns', undefined, 'bytes'];
/** By a counter's built-in type: its name and unit. */
const BUILT_IN_COUNTERS = [[], ['thread time', 'ns'], ['thread instructions']];

export const hex = (id: bigint): string => `0x${id.toString(16)}`;

export interface Counter {
  readonly unit: string | undefined;
  readonly multiplier: number;
  readonly incremental: boolean;
}

interface Track {
  readonly name: string | undefined;
  readonly parent: bigint | undefined;
  /** The thread or process whose own track it is. */
  readonly owner: Pick<TrackPlace, 'scope' | 'pid'> | undefined;
  readonly counter: Counter | undefined;
}

/** Where a track's events belong. */
export interface TrackPlace {
  /** Its uuid, as text. */
  readonly id: string;
  readonly scope: 'thread' | 'process' | 'global';
  readonly pid: number | undefined;
  /** Its name after those of the tracks above it. Undefined for a thread's own track, and where none has a name. */
  readonly path: string | undefined;
  /** Whether it is the very track of its thread or process. */
  readonly own: boolean;
}

/** The tracks that programs declare for their events. */
export class Tracks {
  private readonly tracks = new Map<bigint, Track>();
  private readonly places = new Map<bigint, TrackPlace>();
  private readonly processOfThread = new Map<number, number | undefined>();

  constructor(private readonly tree: ProcessTree) {}

  add(descriptor: Message): void {
    const uuid = descriptor.exact(1) ?? 0n;
    const [process, thread, counter] = [3, 4, 8].map((id) => descriptor.message(id));
    const [builtInName, builtInUnit] = BUILT_IN_COUNTERS[counter?.unsigned(1) ?? 0] ?? [];
    const earlier = this.tracks.get(uuid);
    const name = descriptor.text(2) || descriptor.text(10) || descriptor.text(13) || builtInName || earlier?.name;
    this.tracks.set(uuid, {
      name,
      parent: descriptor.exact(5) ?? earlier?.parent,
      owner: earlier?.owner,
      counter: counter && {
        unit: counter.text(6) || (UNITS[counter.unsigned(3) ?? 0] ?? builtInUnit),
        multiplier: counter.signed(4) || 1,
        incremental: Boolean(counter.unsigned(5)),
      },
      ...(thread ? this.ofThread(thread, name) : process && this.ofProcess(process, name)),
    });
  }

  /** Makes the track of a thread that an old writer describes without one. No real uuid is negative. */
  addThread(thread: Message): bigint {
    const uuid = -1n - (((thread.exact(1) ?? 0n) << 64n) | (thread.exact(2) ?? 0n));
    const track = { name: undefined, parent: undefined, owner: undefined, counter: undefined };
    this.tracks.set(uuid, { ...track, ...this.ofThread(thread, undefined) });
    return uuid;
  }

  addProcess(process: Message): void {
    this.ofProcess(process, undefined);
  }

  counter(uuid: bigint): Counter | undefined {
    return this.tracks.get(uuid)?.counter;
  }

  /** Call it only once all tracks are known. */
  place(uuid: bigint): TrackPlace {
    let place = this.places.get(uuid);
    if (place === undefined) this.places.set(uuid, (place = this.findPlace(uuid)));
    return place;
  }

  private findPlace(uuid: bigint): TrackPlace {
    const names: string[] = [];
    let track = this.tracks.get(uuid);
    const own = track?.owner !== undefined && track.name === undefined;
    for (let depth = 0; track !== undefined && depth < DEEPEST; depth++) {
      if (track.name !== undefined) names.unshift(track.name);
      if (track.owner !== undefined) break;
      track = track.parent ? this.tracks.get(track.parent) : undefined;
    }
    return {
      id: hex(uuid < 0n ? -uuid : uuid),
      scope: 'global',
      pid: undefined,
      ...track?.owner,
      path: names.join(' / ') || undefined,
      own,
    };
  }

  private ofThread(thread: Message, trackName: string | undefined): Partial<Track> {
    const [pid, tid, name] = [thread.signed(1), thread.signed(2), thread.text(5) || trackName];
    if (isPid(tid) && !this.processOfThread.has(tid)) this.processOfThread.set(tid, pid);
    if (isPid(tid) && this.processOfThread.get(tid) === pid) {
      this.tree.addThread(tid, pid, name);
      return { name: undefined, owner: { scope: 'thread', pid: tid } };
    }
    // Converters number the threads of each process from 0 or 1, so these are no tasks of a kernel.
    return { name: name ?? `thread ${tid ?? 0}`, owner: isPid(pid) ? { scope: 'process', pid } : undefined };
  }

  private ofProcess(process: Message, trackName: string | undefined): Partial<Track> {
    const [pid, name] = [process.signed(1), process.text(6) || programOf(process.texts(2)) || trackName];
    this.tree.addProcess(pid, name);
    return isPid(pid) ? { name: undefined, owner: { scope: 'process', pid } } : { name };
  }
}
