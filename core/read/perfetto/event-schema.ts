// What the fields of a kernel event are called, and how each becomes the value that a trace.dat gives.
import { once } from '../../base/binary/once';
import { FTRACE_EVENTS } from './ids';
import type { Message } from './message';

export type StoredType = 'unsigned' | 'signed' | 'text' | 'bytes' | 'repeated';

export interface FieldSchema {
  readonly id: number;
  readonly name: string;
  readonly type: StoredType;
}

export interface EventSchema {
  readonly name: string;
  readonly system: string | undefined;
  readonly fields: readonly FieldSchema[];
}

/** `lost` is a number that only says where the kernel's event had a mask, which the recorder leaves out. */
export type Meaning = StoredType | 'symbol' | 'pointer' | 'device' | 'state' | 'lost';

const TYPE_MARKS: Record<string, StoredType> = { i: 'signed', s: 'text', b: 'bytes', r: 'repeated' };
/** By the type's number in a protobuf descriptor. */
const DECLARED_TYPES: Record<number, StoredType> = { 3: 'signed', 5: 'signed', 9: 'text', 12: 'bytes' };

/** Perfetto keeps no print formats, so what they would say of a number is listed here, by `event.field`. */
const MEANINGS: [RegExp, Meaning][] = [
  [/^sched_switch\.prev_state$/, 'state'],
  [/^((hr)?timer|workqueue)_\w+\.function$|^(tasklet|funcgraph|csd|rcu)_\w+\.func$/, 'symbol'],
  [/^(ipi|csd)_\w+\.(callback|callsite)$|^cpuhp_\w+\.fun$|^mm_shrink_slab_\w+\.shrink$/, 'symbol'],
  [/^(sched_blocked_reason\.caller|nmi_handler\.handler|kfree_skb\.location)$/, 'symbol'],
  [/^((hr)?timer|workqueue|tasklet|csd)_\w+\.((hr)?timer|work|workqueue|tasklet|csd)$/, 'pointer'],
  [/^(drm|amdgpu)_\w+\.(fence|entity|file)$|^spi_\w+\.(msg|xfer)$|\.(ptr|call_site|skbaddr|skaddr)$/, 'pointer'],
  [/\.(dev|s_dev|old_dev)$/, 'device'],
  [/^ipi_\w+\.(target_cpus|cpumask)$/, 'lost'],
];

export function meaningOf(event: string, { name, type }: FieldSchema): Meaning {
  const meaning = MEANINGS.find(([pattern]) => pattern.test(`${event}.${name}`))?.[1];
  return meaning !== undefined && (type === 'unsigned' || meaning === 'state') ? meaning : type;
}

const lines = once(() => new Map(FTRACE_EVENTS.split('\n').map((line) => [parseInt(line), line])));

/** Undefined for an event that is newer than the table. */
export function builtInSchema(eventId: number): EventSchema | undefined {
  const [, system, name, ...words] = lines().get(eventId)?.split(' ') ?? [];
  let id = 0;
  const fields = words.map((word): FieldSchema => {
    const [, fieldName, mark, number] = /^(\w+)(?::(\w))?(?:=(\d+))?$/.exec(word)!;
    id = number === undefined ? id + 1 : Number(number);
    return { id, name: fieldName, type: TYPE_MARKS[mark] ?? 'unsigned' };
  });
  return name === undefined ? undefined : { name, system, fields };
}

/** From a protobuf descriptor in the trace. */
export function declaredSchema(descriptor: Message, system: string | undefined): EventSchema {
  const fields = descriptor.messages(2).map((field) => ({
    id: field.unsigned(3) ?? 0,
    name: field.text(1) ?? '',
    type: DECLARED_TYPES[field.unsigned(5) ?? 0] ?? 'unsigned',
  }));
  return { name: descriptor.text(1) || 'unknown_event', system, fields };
}

/** Reads a table of `id=name` words. */
export function namesById(table: string): Map<number, string> {
  return new Map([...table.matchAll(/(\d+)=(\w+)/g)].map(([, id, name]) => [Number(id), name]));
}
