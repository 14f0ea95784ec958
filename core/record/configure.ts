import { closest } from 'fastest-levenshtein';
import { cpus, freemem } from 'node:os';
import { InputError } from '../read/input/input-error';
import type { EventRequest, PresetName, Until } from '../base/protocol/record';
import { selectEvents } from './select-events';
import { causeOf, hasCode } from './system-error';
import { eventFolder, type Instance } from './tracefs';
import { addTrigger } from './triggers';

export interface TraceSettings {
  presets: PresetName[];
  events: EventRequest[];
  tracer?: string;
  /** As `set_ftrace_filter` takes them. None means all. */
  functions: string[];
  clock?: string;
  /** For each CPU. */
  bufferKb?: number;
  /** Whether each switch gets the kernel stack of the task that leaves. */
  stacks?: boolean;
  /** Makes it a flight recording. */
  flight?: { until: Until; keepNs: number };
}

export type Note = (text: string) => void;

/** A new instance copies the top one's options, which may be anybody's. Those that a kernel lacks are passed over. */
const OPTIONS = {
  // Only a buffer that overwrites marks the place where events were lost.
  overwrite: 1,
  'record-cmd': 1,
  markers: 1,
  copy_trace_marker: 1,
  stacktrace: 0,
  userstacktrace: 0,
};

export function setOption(instance: Instance, name: string, value: number): void {
  if (instance.hasFile(`options/${name}`)) instance.write(`options/${name}`, String(value));
}

function setClock(instance: Instance, asked: string | undefined): string {
  const clocks = instance.clocks();
  // The kernel's default, "local", may differ between CPUs, which would put a wake after the run that it caused.
  const clock = asked ?? (clocks.includes('mono') ? 'mono' : 'global');
  if (!clocks.includes(clock)) {
    throw new InputError(`This kernel has no clock "${clock}". It has ${clocks.join(', ')}.`);
  }
  instance.write('trace_clock', clock);
  return clock;
}

export function setBuffer(instance: Instance, asked: number | undefined, wishedKb: number): void {
  // Only the CPUs that are online get a buffer, and a virtual machine may list hundreds that are not.
  const freeKb = freemem() / 1024 / (cpus().length || instance.cpus().length);
  const size = asked ?? Math.ceil(Math.min(wishedKb, freeKb / 8));
  const refusal = new InputError(`There is no memory for ${size} KB on each CPU. Give a smaller --buffer-kb.`);
  // The kernel would try, and the out-of-memory killer would answer.
  if (size > freeKb) throw refusal;
  try {
    instance.write('buffer_size_kb', String(size));
  } catch (error) {
    throw hasCode(error, 'ENOMEM') ? refusal : error;
  }
}

function setFilter(instance: Instance, event: string, filter: string): void {
  const folder = eventFolder(event);
  try {
    instance.write(`${folder}/filter`, filter);
  } catch (error) {
    const cause = /^parse_error: (.*)/m.exec(instance.read(`${folder}/filter`))?.[1] ?? causeOf(error);
    const fields = [...instance.read(`${folder}/format`).matchAll(/(\w+)(?:\[[^\]]*\])?;\s+offset:/g)];
    const names = fields.map((field) => field[1]).join(', ');
    throw new InputError(`The kernel refused the filter "${filter}" of ${event}: ${cause}. Its fields are ${names}.`);
  }
}

export function enableEvent(instance: Instance, event: string, filter: string | undefined): void {
  if (filter) setFilter(instance, event, filter);
  try {
    instance.write(`${eventFolder(event)}/enable`, '1');
  } catch (error) {
    throw new InputError(`The kernel cannot enable ${event}: ${causeOf(error)}.`);
  }
}

/** The idle task's stack is always the same, and a filter on the switches is for their stacks too. */
function addStacks(instance: Instance, filter: string | undefined): void {
  try {
    addTrigger(instance, 'sched:sched_switch', `stacktrace if prev_pid != 0${filter ? ` && (${filter})` : ''}`);
  } catch (error) {
    throw new InputError(`This kernel cannot record stacks at switches: ${causeOf(error)}.`);
  }
}

function setTracer(top: Instance, instance: Instance, tracer: string, functions: string[]): void {
  if (!instance.readWords('available_tracers').includes(tracer)) {
    throw new InputError(
      top.readWords('available_tracers').includes(tracer)
        ? `This kernel runs ${tracer} only in the top instance, which others share. Use --tracer function, or Linux 6.10 or later.`
        : `This kernel was built without the ${tracer} tracer.`,
    );
  }
  for (const name of functions) {
    try {
      // Without the newline the kernel looks the name up on close, where it cannot report a failure.
      instance.append('set_ftrace_filter', `${name}\n`);
    } catch (error) {
      if (!hasCode(error, 'EINVAL')) throw error;
      const nearest = closest(name, top.readWords('available_filter_functions'));
      throw new InputError(`This kernel cannot trace a function "${name}". Did you mean "${nearest}"?`);
    }
  }
  instance.write('current_tracer', tracer);
}

/** Readies a new instance, leaves it switched off, and gives its clock. `wishedKb` is for where memory allows. */
export function configure(
  top: Instance,
  instance: Instance,
  settings: TraceSettings,
  wishedKb: number,
  note: Note,
): string {
  instance.write('tracing_on', '0');
  const { events, missing } = selectEvents(settings.presets, settings.events, top.events());
  // The event that stops a flight recording must be in it, and its filter must not narrow what else was asked for.
  for (const [event, filter] of selectEvents([], settings.flight?.until.events ?? [], top.events()).events) {
    const asked = events.get(event);
    events.set(event, events.has(event) ? asked && filter && `(${asked}) || (${filter})` : filter);
  }
  if (settings.stacks && !events.has('sched:sched_switch')) events.set('sched:sched_switch', undefined);
  if (events.size === 0 && !settings.tracer) {
    throw new InputError('This kernel has none of the events of the preset. Choose others with -e.');
  }
  for (const [name, value] of Object.entries(OPTIONS)) setOption(instance, name, value);
  const clock = setClock(instance, settings.clock);
  setBuffer(instance, settings.bufferKb, wishedKb);
  if (settings.tracer) setTracer(top, instance, settings.tracer, settings.functions);
  for (const [event, filter] of events) enableEvent(instance, event, filter);
  if (settings.stacks) addStacks(instance, events.get('sched:sched_switch'));
  if (missing.length > 0) note(`Left out, as this kernel lacks them: ${missing.join(', ')}.`);
  return clock;
}
