import type { Message } from './message';

const CLEARED = 1;
const NEEDS_STATE = 2;

/** The tables of text, by their field in a packet's interned data. */
export const Table = {
  Categories: 1,
  EventNames: 2,
  AnnotationNames: 3,
  FunctionNames: 5,
  MappingPaths: 17,
  LogBodies: 20,
  KernelSymbols: 26,
  AnnotationStrings: 29,
} as const;
const TEXT_TABLES: readonly number[] = Object.values(Table);
const FRAMES = 6;
const CALLSTACKS = 7;
const MAPPINGS = 19;

export interface StackFrame {
  readonly name: string | undefined;
  /** The last part of the path of its file. */
  readonly file: string | undefined;
  /** In hex. */
  readonly offset: string;
}

/** What a sequence's packets refer to by number, from one reset to the next. It outlives the reset, for later seeks. */
export class Interned {
  defaultClock: number | undefined = undefined;
  defaultTrack: bigint | undefined = undefined;
  /** The thread of a writer from before there were tracks, and its last stamp in microseconds. */
  thread: { track: bigint; microseconds: bigint } | undefined = undefined;
  /** By track: the sums of counters that are written as differences. */
  sums: Map<bigint, number> | undefined = undefined;
  private readonly texts: (Map<number, string> | undefined)[] = [];
  /** Frames, call stacks and mappings, each as its numbers. */
  private readonly lists: (Map<number, bigint[]> | undefined)[] = [];

  has(table: number): boolean {
    return this.texts[table] !== undefined;
  }

  text(table: number, key: number | bigint | undefined): string | undefined {
    return this.texts[table]?.get(Number(key));
  }

  /** Innermost first. */
  callStack(key: number): StackFrame[] | undefined {
    const frames = this.lists[CALLSTACKS]?.get(key)?.map((frame): StackFrame => {
      const [name, mapping, offset = 0n] = this.lists[FRAMES]?.get(Number(frame)) ?? [];
      const file = this.text(Table.MappingPaths, this.lists[MAPPINGS]?.get(Number(mapping))?.at(-1));
      return { name: this.text(Table.FunctionNames, name), file, offset: offset.toString(16) };
    });
    return frames?.reverse();
  }

  add(data: Message): void {
    for (const table of new Set(data.sizedIds())) {
      if (TEXT_TABLES.includes(table)) {
        const texts = (this.texts[table] ??= new Map());
        for (const entry of data.messages(table)) texts.set(entry.unsigned(1) ?? 0, entry.text(2) ?? '');
      } else if (table === FRAMES || table === CALLSTACKS || table === MAPPINGS) {
        const lists = (this.lists[table] ??= new Map());
        for (const entry of data.messages(table)) lists.set(entry.unsigned(1) ?? 0, numbersOf(table, entry));
      }
    }
  }
}

function numbersOf(table: number, entry: Message): bigint[] {
  if (table === FRAMES) return [2, 3, 4].map((id) => entry.exact(id) ?? 0n);
  return entry.integers(table === CALLSTACKS ? 2 : 7);
}

/** The packets of one writer. */
export class Sequence {
  interned: Interned = new Interned();
  /** Whether `interned` has all that the writer takes it to have. */
  intact = false;
  /** Goes up where packets are missing between two others. */
  gaps = 0;
  /** Whether the file says that it has the writer's very first packet. */
  hasStart = false;
  private begun = false;

  constructor(readonly id: number) {}

  /** Takes in what a packet says about its sequence. Gives false if it needs what has been lost. */
  accept(packet: Message): boolean {
    // The first packet also says that those before it were dropped, even where there were none.
    if (this.begun && packet.unsigned(42)) this.lose();
    if (packet.unsigned(87)) this.hasStart = true;
    this.begun = true;

    const flags = packet.unsigned(13) ?? 0;
    if (flags & CLEARED || packet.unsigned(41)) {
      this.interned = new Interned();
      this.intact = true;
    }
    if (flags & NEEDS_STATE && !this.intact) return false;

    const defaults = packet.message(59);
    if (defaults) this.setDefaults(defaults);
    const data = packet.message(12);
    if (data) this.interned.add(data);
    return true;
  }

  lose(): void {
    const { defaultClock, defaultTrack } = this.interned;
    this.interned = Object.assign(new Interned(), { defaultClock, defaultTrack });
    this.intact = false;
    this.gaps++;
  }

  private setDefaults(defaults: Message): void {
    this.interned.defaultClock = defaults.unsigned(58);
    this.interned.defaultTrack = defaults.message(11)?.exact(11);
  }
}
