// SPI: messages and their transfers for each chip, or, from the function tracer, requests for each calling function.
import type { FunctionEvent, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** The calls of spi_sync that wait, oldest first, which is the order in which a bus serves them. */
let waiting: { row: Process; pid: number }[] = [];
let lastAsync: { row: Process; at: number } | undefined;

const chipRow = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_process(0, `spi${event.bus_num}.${event.chip_select}`, 'spi');
const transferRow = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_child(chipRow(proj, event), 'transfers');
const callerRow = (proj: Project, event: FunctionEvent): Process =>
  proj.generic_find_process(0, `spi ${event.caller}`.trim(), 'spi');

function begin(proj: Project, row: Process, event: TraceEvent, label: string): void {
  proj.generic_process_stop(row, event, { unseen: true });
  proj.generic_process_start(row, event, { label });
}

function end(proj: Project, row: Process, event: TraceEvent): void {
  if (proj.generic_process_stop(row, event) === undefined)
    proj.generic_process_single_event(row, event, { label: 'done' });
}

const CHIP = ['bus_num', 'chip_select'];

export default {
  additional_colors: { spi_bg: '#d5f0ea' },
  additional_process_types: { spi: 'misc' },
  additional_ftrace_parsers: [
    ['spi_message_submit', 'spi%d.%d %p', ...CHIP, 'msg'],
    ['spi_message_start', 'spi%d.%d %p', ...CHIP, 'msg'],
    ['spi_message_done', 'spi%d.%d %p len=%u/%u', ...CHIP, 'msg', 'actual', 'frame'],
    ...['spi_transfer_start', 'spi_transfer_stop'].flatMap((event) => [
      [event, 'spi%d.%d %p len=%d tx=[%s] rx=[%s]', ...CHIP, 'xfer', 'len', 'tx_buf', 'rx_buf'] as const,
      [event, 'spi%d.%d %p len=%d', ...CHIP, 'xfer', 'len'] as const,
    ]),
  ],

  do_event_spi_message_submit(proj, event) {
    const row = chipRow(proj, event);
    proj.generic_process_single_event(row, event, { label: 'submitted' });
    proj.generic_add_link(proj.current_process(event.common_cpu), event.timestamp, row, event.timestamp);
  },
  do_event_spi_message_start: (proj, event) => begin(proj, chipRow(proj, event), event, 'message'),
  do_event_spi_message_done: (proj, event) => end(proj, chipRow(proj, event), event),
  do_event_spi_transfer_start: (proj, event) => begin(proj, transferRow(proj, event), event, `${event.len} B`),
  do_event_spi_transfer_stop: (proj, event) => end(proj, transferRow(proj, event), event),

  do_function_spi_sync(proj, event) {
    const pid = event.common_pid;
    // A newer kernel does not call spi_complete where the bus was free.
    const earlier = waiting.find((call) => call.pid === pid);
    if (earlier !== undefined) proj.generic_process_stop(earlier.row, event, { id: pid, unseen: true });
    const row = callerRow(proj, event);
    waiting = [...waiting.filter((call) => call !== earlier), { row, pid }];
    proj.generic_process_start(row, event, { id: pid, label: 'spi_sync' });
  },

  do_function_spi_async(proj, event) {
    if (event.caller.includes('spi_sync')) return;
    lastAsync = { row: callerRow(proj, event), at: event.timestamp };
    proj.generic_process_single_event(lastAsync.row, event, { label: 'spi_async' });
  },

  /** It wakes spi_sync. With none waiting, it is a driver's own callback for spi_async. */
  do_function_spi_complete(proj, event) {
    const call = waiting.shift();
    if (call !== undefined) return void proj.generic_process_stop(call.row, event, { id: call.pid });
    if (lastAsync !== undefined)
      proj.generic_add_span(lastAsync.row, lastAsync.at, event.timestamp, { label: 'spi_async' });
    else proj.generic_process_single_event(proj.generic_find_process(0, 'spi', 'spi'), event, { label: 'done' });
    lastAsync = undefined;
  },
} satisfies Plugin;
