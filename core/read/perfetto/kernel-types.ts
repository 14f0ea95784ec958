import type { EventType, ReaderContext, TypeId } from '../events/reader';
import { COMPACT_SWITCH, COMPACT_WAKING } from './bundle';
import type { BundleIndex } from './bundle-index';
import { compactNamer, compactSwitchType, compactWakingType } from './compact-types';
import { builtInSchema } from './event-schema';
import { kernelText } from './kernel-text';
import { markerText } from './marker-text';
import { genericName, PlainType } from './plain-type';
import type { Standing } from './standing';

const GENERIC = 327;
const QUICK_IDS = 1024;
const LONGEST_COMM = 15;

/** By event: the fields that give a task's pid and its name from then on. */
const NAMING_FIELDS: Record<string, [pid: string, name: string] | undefined> = {
  sched_switch: ['next_pid', 'next_comm'],
  sched_waking: ['pid', 'comm'],
  sched_wakeup: ['pid', 'comm'],
  sched_process_exit: ['pid', 'comm'],
  sched_process_fork: ['child_pid', 'child_comm'],
  task_newtask: ['pid', 'comm'],
  task_rename: ['pid', 'newcomm'],
};

export interface KnownType {
  readonly id: TypeId;
  readonly text: () => string;
  /** Called once for each event, in time order. */
  readonly note: (() => void) | undefined;
}

/** Defines the types of kernel events as they are first met. */
export class KernelTypes {
  /** By the id in the file, counted from the lowest. */
  private readonly quick = new Array<KnownType | undefined>(QUICK_IDS).fill(undefined);
  /** By a larger id, or by a generic event's name. */
  private readonly others = new Map<number | string, KnownType>();
  private readonly byTypeId = new Map<TypeId, KnownType>();

  constructor(
    private readonly now: Standing,
    private readonly index: BundleIndex,
    private readonly host: ReaderContext,
  ) {}

  /** The type of the event that the reader stands on, which has this id in the file. */
  of(id: number): KnownType {
    const slot = id - COMPACT_WAKING;
    if (id !== GENERIC && slot < QUICK_IDS) return (this.quick[slot] ??= this.define(id));
    const key = id === GENERIC ? genericName(this.now) : id;
    let known = this.others.get(key);
    if (known === undefined) this.others.set(key, (known = this.define(key)));
    return known;
  }

  text(type: TypeId): string {
    return this.byTypeId.get(type)?.text() ?? '';
  }

  private define(key: number | string): KnownType {
    const { host } = this;
    const type = this.describe(key);
    const marker = markerText(type);
    const id = marker ? host.defineMessageType('tracing_mark_write', marker) : host.defineType(type);
    const note = type.name === `unknown_event_${key}` ? () => this.warnOfUnknown(type) : this.namer(type);
    const known = { id, text: marker ?? kernelText(type), note };
    this.byTypeId.set(id, known);
    if (type instanceof PlainType && type.hasSymbols && !this.index.hasSymbols) {
      const message = 'The trace has no kernel symbols, so functions are unknown; record with symbolize_ksyms: true.';
      host.warn('no-symbols', message, type.name);
    }
    return known;
  }

  private describe(key: number | string): EventType {
    const { now } = this;
    if (key === COMPACT_SWITCH) return compactSwitchType(now);
    if (key === COMPACT_WAKING) return compactWakingType(now);
    if (typeof key === 'string')
      return new PlainType({ name: key || 'unnamed', system: undefined, fields: [] }, now, true);
    const unknown = { name: `unknown_event_${key}`, system: undefined, fields: [] };
    return new PlainType(this.index.declared.get(key) ?? builtInSchema(key) ?? unknown, now);
  }

  private warnOfUnknown({ name }: EventType): void {
    this.host.warn(
      'unknown-event',
      `${name} is newer than Wakeline's list of events, so its fields are only numbered.`,
    );
  }

  private namer(type: EventType): (() => void) | undefined {
    const { now } = this;
    const { names } = now;
    if (!(type instanceof PlainType)) return compactNamer(now, type.name === 'sched_switch');
    if (type.name === 'sched_process_exec') {
      // The kernel names the task after the file, unless it was run through a descriptor.
      const file = type.field('filename')?.read;
      return () => {
        const path = String(file?.() ?? '');
        const name = path.slice(path.lastIndexOf('/') + 1).slice(0, LONGEST_COMM);
        if (name !== '' && !path.startsWith('/dev/fd/')) names.set(now.pid, name);
      };
    }
    const fields = Object.hasOwn(NAMING_FIELDS, type.name) ? NAMING_FIELDS[type.name] : undefined;
    const [pid, name] = fields?.map((field) => type.field(field)?.read) ?? [];
    // Since Linux 6.14, task_rename has no pid.
    return name && (() => names.set(pid?.() ?? now.pid, name()));
  }
}
