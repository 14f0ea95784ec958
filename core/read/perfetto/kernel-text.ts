// The text of events. Perfetto keeps no print formats, so the common events' layouts are listed here.
import type { EventType } from '../events/reader';

const SOFTIRQS = ['HI', 'TIMER', 'NET_TX', 'NET_RX', 'BLOCK', 'IRQ_POLL', 'TASKLET', 'SCHED', 'HRTIMER', 'RCU'];

const STYLES: Record<string, (value: bigint) => string> = {
  hex: (value) => BigInt.asUintN(64, value).toString(16),
  cpu: (value) => String(value).padStart(3, '0'),
  dev: (value) => `${value >> 20n},${value & 0xfffffn}`,
  softirq: (value) => SOFTIRQS[Number(value)] ?? String(value),
  handled: (value) => (value ? 'handled' : 'unhandled'),
  begin: (value) => (value ? 'begin' : 'end'),
};

/** Pairs of a pattern for the event's name, and its text with `{field}` or `{field:style}`. */
const LAYOUTS: [RegExp, string][] = [
  [
    /^sched_switch$/,
    'prev_comm={prev_comm} prev_pid={prev_pid} prev_prio={prev_prio} prev_state={prev_state} ==> ' +
      'next_comm={next_comm} next_pid={next_pid} next_prio={next_prio}',
  ],
  [/^sched_wak(ing|eup|eup_new)$/, 'comm={comm} pid={pid} prio={prio} target_cpu={target_cpu:cpu}'],
  [/^sched_process_fork$/, 'comm={parent_comm} pid={parent_pid} child_comm={child_comm} child_pid={child_pid}'],
  [/^sched_pi_setprio$/, 'comm={comm} pid={pid} oldprio={oldprio} newprio={newprio}'],
  [/^sched_blocked_reason$/, 'pid={pid} iowait={io_wait} caller={caller}'],
  [/^task_newtask$/, 'pid={pid} comm={comm} clone_flags={clone_flags:hex} oom_score_adj={oom_score_adj}'],
  [/^softirq_(entry|exit|raise)$/, 'vec={vec} [action={vec:softirq}]'],
  [/^irq_handler_exit$/, 'irq={irq} ret={ret:handled}'],
  [/^ipi_(entry|exit)$/, '({reason})'],
  [/^workqueue_execute_(start|end)$/, 'work struct {work}: function {function}'],
  [/^block_rq_(insert|issue)$/, '{dev:dev} {rwbs} {bytes} ({cmd}) {sector} + {nr_sector} [{comm}]'],
  [/^block_rq_complete$/, '{dev:dev} {rwbs} ({cmd}) {sector} + {nr_sector} [{error}]'],
  [/^sys_enter$/, 'NR {id} ({args})'],
  [/^sys_exit$/, 'NR {id} = {ret}'],
  [/^clock_(enable|disable|set_rate)$/, '{name} state={state} cpu_id={cpu_id}'],
  [/^clk_set_rate$/, '{name} {rate}'],
  [/^suspend_resume$/, '{action}[{val}] {start:begin}'],
  [/^wakeup_source_(de)?activate$/, '{name} state=0x{state:hex}'],
  [
    /^binder_transaction$/,
    'transaction={debug_id} dest_node={target_node} dest_proc={to_proc} dest_thread={to_thread} reply={reply} ' +
      'flags=0x{flags:hex} code=0x{code:hex}',
  ],
  [/^binder_transaction_received$/, 'transaction={debug_id}'],
];

function fieldText(type: EventType, name: string, style?: string): string | undefined {
  const field = type.field(name);
  const value = field?.read();
  if (value === undefined || typeof value === 'string') return value;
  const exact = field!.exact();
  if (typeof exact === 'bigint') return style === undefined ? String(exact) : STYLES[style](exact);
  if (typeof value === 'number') return String(value);
  const elements = exact?.length === value.length ? value : new BigUint64Array(Uint8Array.from(exact ?? []).buffer);
  return [...elements].map((element) => element.toString(16)).join(', ');
}

function namesAndValues(type: EventType): string {
  return type
    .keys()
    .map((name) => `${name}=${fieldText(type, name)}`)
    .join(' ');
}

/** Prints an event as the kernel does where its layout is known and it has those fields, and else as `name=value`. */
export function kernelText(type: EventType): () => string {
  const layout = LAYOUTS.find(([pattern]) => pattern.test(type.name))?.[1];
  if (layout === undefined) return () => namesAndValues(type);
  // Text, a field's name and its style follow each other in turn.
  const parts = layout.split(/\{(\w+)(?::(\w+))?\}/);
  return () => {
    let text = parts[0];
    for (let at = 1; at < parts.length; at += 3) {
      const value = fieldText(type, parts[at], parts[at + 1]);
      if (value === undefined) return namesAndValues(type);
      text += value + parts[at + 2];
    }
    return text;
  };
}
