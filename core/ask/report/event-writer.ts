import { printable } from '../../base/display/escape';
import { type PackedContext, unpackContext } from '../../read/events/context-flags';
import type { EventType } from '../../read/events/reader';
import { writeFlagsColumn } from '../../read/text/flags-column';
import type { Loss } from '../../build/load/event-feed';
import type { OpenTrace } from '../../build/load/open-trace';
import { type ExactValue, fieldValues, rawText } from './field-values';

/** `shown` is as plugins' handlers write it, `kernel` is without them, and `raw` is the fields alone. */
export type TextStyle = 'shown' | 'kernel' | 'raw';

const SECOND = 1e9;
const NOT_PLAIN = /[^ -~]/;
/** What JSON may hold as it is, but a terminal would obey. */
const UNSAFE_IN_JSON = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;
const STACK_TITLES = new Map([
  ['kernel_stack', '<stack trace>'],
  ['user_stack', '<user stack trace>'],
]);

/** What the text reader needs before a name to read it back as the same kind of event. */
function prefixOf({ name, kind }: EventType): string {
  if (kind === 'sample') return 'perf_sample: ';
  // These are messages whose function has no symbol. In trace-cmd's text a function's name follows them.
  return name === 'bprint' || name === 'bputs' ? `${name}: ` : '';
}

const safe = (text: string): string => (NOT_PLAIN.test(text) ? printable(text) : text);

/** Further lines begin with a tab, so that the text reader joins them again and none can pose as an event. */
function safeLines(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replace(/[^\t\n]+/g, printable).replaceAll('\n', '\n\t');
}

function json(value: ExactValue | string[]): string {
  if (typeof value === 'bigint') return String(value);
  return JSON.stringify(value);
}

function contextJson(packed: PackedContext | undefined): string {
  const context = unpackContext(packed);
  if (context === undefined) return '';
  const { level, irqs_off, preempt_depth, need_resched } = context;
  return `,"context":{"level":"${level}","irqsOff":${irqs_off},"preemptDepth":${preempt_depth},"needResched":${need_resched}}`;
}

export function lossLine({ cpu, count }: Loss): string {
  return `CPU:${cpu} [LOST ${count === undefined ? '' : `${count} `}EVENTS]\n`;
}

/** Writes the event that a trace stands on. Make it after the first event, which fixes the clock. */
export class EventWriter {
  /** The origin in two parts that doubles hold exactly, as bigints are too slow for every line. */
  private readonly seconds: number;
  private readonly nanoseconds: number;

  constructor(
    private readonly trace: OpenTrace,
    private readonly style: TextStyle,
    private readonly withFlags = false,
  ) {
    this.seconds = Number(trace.reader.origin / BigInt(SECOND));
    this.nanoseconds = Number(trace.reader.origin % BigInt(SECOND));
  }

  /** In the kernel's layout, with the lines of its stack. */
  line(): string {
    const { now, reader, types } = this.trace;
    const type = types[now.type];
    const task = `${safe(reader.comm()).padStart(16)}-${String(now.pid).padEnd(7)}`;
    const cpu = now.cpu < 0 ? '-01' : String(now.cpu).padStart(3, '0');
    const time = this.stamp(reader.properties.unit === 'ns').padStart(15);
    const stack = reader.stack();
    const title = stack && STACK_TITLES.get(type.name);
    const context = this.withFlags ? reader.context?.() : undefined;
    const flags = context === undefined ? '' : `${writeFlagsColumn(context)} `;
    const line = `${task} [${cpu}] ${flags}${time}: ${title ?? this.body(type)}\n`;
    return stack === undefined ? line : line + stack.map((frame) => ` => ${safe(frame)}\n`).join('');
  }

  jsonLine(): string {
    const { now, reader, types } = this.trace;
    const type = types[now.type];
    const fields = fieldValues(type).map(([name, value]) => `${json(name)}:${json(value)}`);
    const stack = reader.stack();
    const head = `"ns":"${this.stamp(false)}","cpu":${now.cpu},"pid":${now.pid},"comm":${json(reader.comm())}`;
    const body = `"event":${json(type.name)},"fields":{${fields.join(',')}},"text":${json(this.text(type))}`;
    return `{${head},${body}${contextJson(reader.context?.())}${stack ? `,"stack":${json(stack)}` : ''}}\n`.replace(
      UNSAFE_IN_JSON,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }

  private text(type: EventType): string {
    if (this.style === 'raw') return rawText(type);
    return this.style === 'shown' ? this.trace.text() : this.trace.reader.text();
  }

  private body(type: EventType): string {
    const text = safeLines(this.text(type));
    const name = prefixOf(type) + safe(type.name);
    return text === '' ? `${name}:` : `${name}: ${text}`;
  }

  private stamp(withPoint: boolean): string {
    const { time } = this.trace.now;
    const whole = Math.floor(time / SECOND);
    const rest = Math.round(time - whole * SECOND) + this.nanoseconds;
    const carry = Math.floor(rest / SECOND);
    let [seconds, fraction] = [this.seconds + whole + carry, rest - carry * SECOND];
    const sign = seconds < 0 ? '-' : '';
    if (seconds < 0) [seconds, fraction] = fraction === 0 ? [-seconds, 0] : [-seconds - 1, SECOND - fraction];
    if (seconds === 0 && !withPoint) return `${sign}${fraction}`;
    return `${sign}${seconds}${withPoint ? '.' : ''}${String(fraction).padStart(9, '0')}`;
  }
}
