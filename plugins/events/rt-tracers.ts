// The timerlat, osnoise and hwlat tracers: their measurements as curves, and each source of noise as a span, by CPU.
import type { FtraceParser, ParserField, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const CONTEXTS = ['irq', 'thread', 'user-ret'];
const SOFTIRQS = ['HI', 'TIMER', 'NET_TX', 'NET_RX', 'BLOCK', 'IRQ_POLL', 'TASKLET', 'SCHED', 'HRTIMER', 'RCU'];

const rowOf = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_process(0, `CPU ${event.common_cpu} noise`, 'noise');

/** A measure has one scale on all CPUs, so that the worst of them stands out. */
function sample(proj: Project, event: TraceEvent, name: string, us: number): void {
  const series = proj.generic_find_series(name, {
    parent: rowOf(proj, event),
    unit: 'µs',
    scale: name,
    style: 'lines',
  });
  proj.generic_add_sample(series, event.timestamp, us);
}

/** An event marks the end of its noise. Its `start` is of no use, as that is on the local clock whatever the trace's is. */
function noise(proj: Project, event: TraceEvent, label: string, name = 'noise sources'): void {
  const row = proj.generic_find_child(rowOf(proj, event), name);
  proj.generic_add_span(row, event.timestamp - event.duration, event.timestamp, { label });
}

const START: ParserField = ['start', (seconds) => Number(seconds.replace('.', ''))];
const TIMES = 'start %s duration %llu ns';
const COUNTS = ['hw_count', 'nmi_count', 'irq_count', 'softirq_count', 'thread_count'];
const HWLAT = '#%-5u inner/outer(us): %4llu/%-5llu ts:%lld.%09ld';
const HWLAT_FIELDS = ['seqnum', 'duration', 'outer_duration', 'tv_sec', 'tv_nsec'];

/** The kernel prints the tracers' own entries in one way, and trace-cmd in another. */
const TRACER_PARSERS: FtraceParser[] = [
  [
    'timerlat',
    '#%-5u context %6s timer_latency %9llu ns',
    'seqnum',
    ['context', (name) => CONTEXTS.indexOf(name.trim())],
    'timer_latency',
  ],
  ['timerlat', 'seq:%u\tcontext:%d\ttimer_latency:%llu', 'seqnum', 'context', 'timer_latency'],
  [
    'osnoise',
    '%llu %10llu %9s %7llu %6u %6u %6u %6u %6u',
    ...['runtime', 'noise'],
    ['available', Number],
    ...['max_sample', ...COUNTS],
  ],
  [
    'osnoise',
    'noise:%llu\tmax_sample:%llu\thw:%u\tnmi:%u\tirq:%u\tsoftirq:%u\tthread:%u',
    'noise',
    'max_sample',
    ...COUNTS,
  ],
  ['hwlat', `${HWLAT} count:%d nmi-total:%llu nmi-count:%u`, ...HWLAT_FIELDS, 'count', 'nmi_total_ts', 'nmi_count'],
  ['hwlat', `${HWLAT} count:%d`, ...HWLAT_FIELDS, 'count'],
  ['hwlat', HWLAT, ...HWLAT_FIELDS],
  ['hwlat', 'cnt:%u\tts:%llu.%lu\tinner:%llu\touter:%llu', 'seqnum', 'tv_sec', 'tv_nsec', 'duration', 'outer_duration'],
];

export default {
  additional_ftrace_parsers: [
    ...TRACER_PARSERS,
    ['irq_noise', `%s:%d ${TIMES}`, 'desc', 'vector', START, 'duration'],
    ['softirq_noise', `%8s:%d ${TIMES}`, 'name', 'vector', START, 'duration'],
    ['thread_noise', `%8s:%d ${TIMES}`, 'comm', 'pid', START, 'duration'],
    ['nmi_noise', TIMES, START, 'duration'],
    ['sample_threshold', `${TIMES} interference %llu`, START, 'duration', 'interference'],
  ],

  do_event_timerlat(proj, event) {
    sample(proj, event, `timerlat ${CONTEXTS[event.context] ?? 'other'}`, event.timer_latency / 1000);
  },

  do_event_osnoise(proj, event) {
    sample(proj, event, 'osnoise total', event.noise);
    sample(proj, event, 'osnoise longest', event.max_sample);
  },

  do_event_hwlat(proj, event) {
    sample(proj, event, 'hwlat inner', event.duration);
    sample(proj, event, 'hwlat outer', event.outer_duration);
  },

  do_event_irq_noise: (proj, event) => noise(proj, event, `irq ${event.desc}`),
  do_event_softirq_noise: (proj, event) => noise(proj, event, `softirq ${SOFTIRQS[event.vector] ?? event.vector}`),
  do_event_thread_noise: (proj, event) => noise(proj, event, `thread ${event.comm}`),
  do_event_nmi_noise: (proj, event) => noise(proj, event, 'NMI'),

  /** A gap that osnoise's own thread saw. The other events tell what filled it, so it has a row of its own. */
  do_event_sample_threshold(proj, event) {
    noise(proj, event, event.interference === 0 ? 'hardware noise' : 'noise', 'osnoise gaps');
  },
} satisfies Plugin;
