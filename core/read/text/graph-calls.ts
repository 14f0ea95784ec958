import type { EventType, Field, FieldValue } from '../events/reader';
import { LIMITS } from '../input/limits';
import type { Nanoseconds } from '../../base/protocol/trace';
import { findNamedFields } from './named-fields';
import { pointerText } from './pointer-text';

/** What one line of a call graph says. A leaf both enters and exits. */
export interface GraphLine {
  enters: boolean;
  exits: boolean;
  /** Undefined for a closing brace without a comment. */
  func: string | undefined;
  depth: number;
  duration: Nanoseconds | undefined;
}

const DRAWN = /^ *(?:[-+!#*@$] +)?(?:(\d{1,15})(?:\.(\d{1,3}))? us +)?(?:\| {1,2})?/;
const BODY = /^( *)(?:\}(?: \/\* (?!ret=)([\w.$]+))?|([\w.$]+)(?: \[[\w-]+\])?\()/;
const PRINT_FORMAT = /^(-->|<--) (\S+)(?: \[[\w-]+\])? \((-?\d+)\)/;
/** The caller may stand in a comment before the brace, as trace-cmd has it, or after it, as the kernel does. */
const OPENS = /\) (?:\/\*[^*]{0,600}\*\/ )?\{(?: |$)/;
const LONGEST = 4096;

/** Reads a call as the kernel or trace-cmd draws it, or as `trace-cmd report -N` or `-R` prints it. */
export function readGraphLine(eventName: string, whole: string): GraphLine | undefined {
  const text = whole.slice(0, LONGEST);
  const enters = eventName === 'funcgraph_entry';
  const printed = PRINT_FORMAT.exec(text);
  if (printed || text.startsWith('func=')) {
    const fields = findNamedFields(text);
    const func = pointerText(printed?.[2] ?? fields.get('func')?.exact ?? '');
    return {
      enters,
      exits: !enters,
      func,
      depth: Number(printed?.[3] ?? fields.get('depth')?.value) || 0,
      duration: undefined,
    };
  }
  const [column = '', microseconds, fraction = ''] = DRAWN.exec(text) ?? [];
  // Without the duration's column, the spaces at the start are all indentation.
  const body = BODY.exec(column.includes('|') ? text.slice(column.length) : text);
  if (!body) return undefined;
  const [, indentation, returned, called] = body;
  const opens = called !== undefined && OPENS.test(text);
  return {
    enters: called !== undefined,
    exits: !opens,
    func: called ?? returned,
    depth: indentation.length >> 1,
    duration: microseconds === undefined ? undefined : Number(microseconds + fraction.padEnd(3, '0')),
  };
}

const COLUMNS = 3;

/**
 * The calls of a function graph. A closing brace does not say what returns, and a leaf is two events on one line, so
 * unlike other events these cannot be read again from their line alone. This keeps what is missing.
 */
export class GraphCalls {
  /** The call that the reader stands on. */
  current = 0;
  private count = 0;
  private table = new Float64Array(COLUMNS * 1024);
  private readonly names: string[] = [];
  private readonly nameIds = new Map<string, number>();
  /** For each task, what it has entered at each depth, and when. */
  private readonly stacks = new Map<number, { func: string; time: Nanoseconds }[]>();

  /** Gives the call's number. */
  add(offset: number, func: string, depth: number): number {
    let id = this.nameIds.get(func);
    if (id === undefined) this.nameIds.set(func, (id = this.names.push(func) - 1));
    if (COLUMNS * this.count === this.table.length) {
      const larger = new Float64Array(2 * this.table.length);
      larger.set(this.table);
      this.table = larger;
    }
    this.table[COLUMNS * this.count] = offset;
    this.table[COLUMNS * this.count + 1] = id;
    this.table[COLUMNS * this.count + 2] = depth;
    return this.count++;
  }

  get offset(): number {
    return this.table[COLUMNS * this.current];
  }

  get func(): string {
    return this.names[this.table[COLUMNS * this.current + 1]];
  }

  get depth(): number {
    return this.table[COLUMNS * this.current + 2];
  }

  enter(task: number, depth: number, func: string, time: Nanoseconds): void {
    if (depth < 0 || depth > LIMITS.nesting) return;
    const stack = this.stacks.get(task) ?? [];
    this.stacks.set(task, stack);
    while (stack.length > depth) stack.pop();
    stack[depth] = { func, time };
  }

  /** The call that is open at a depth, if its start was seen. */
  entered(task: number, depth: number): { func: string; time: Nanoseconds } | undefined {
    return this.stacks.get(task)?.[depth];
  }

  exit(task: number, depth: number): void {
    const stack = this.stacks.get(task);
    while (stack && stack.length > Math.max(depth, 0)) stack.pop();
  }

  eventType(name: string): EventType {
    const fields = new Map<string, Field>([
      ['func', { read: (): FieldValue => this.func, exact: () => Buffer.from(this.func) }],
      ['depth', { read: (): FieldValue => this.depth, exact: () => BigInt(this.depth) }],
    ]);
    return { name, system: undefined, kind: 'event', field: (key) => fields.get(key), keys: () => [...fields.keys()] };
  }
}
