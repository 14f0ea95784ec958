import { readFileSync } from 'node:fs';
import type { CaughtWait } from '../core/base/protocol/trace';
import { encodeDatHeader } from '../core/record/dat-header';

/** By the kernel's own text of these events, `ls` keeps CPU 0 from the woken `kworker/0:2` for 609 µs. */
export const KWORKER_WAIT: CaughtWait = { pid: 96, fromNs: '3804744000', toNs: '3805353000', limitNs: 500_000 };

/** The events of fixtures/tracefs, as a flight recording that stopped on this wait. */
export function caughtTrace(caught: CaughtWait | undefined): Buffer {
  const file = (name: string): Buffer => readFileSync(`fixtures/tracefs/${name}`);
  const pages = [0, 1].map((cpu) => file(`per_cpu/cpu${cpu}/trace_pipe_raw`));
  const none = Buffer.alloc(0);
  const header = {
    ...{ littleEndian: true, longSize: 8, pageSize: 4096, clocks: '[mono]', uname: '', wallClockOffsetUs: undefined },
    ...{ headerPage: file('events/header_page'), headerEvent: file('events/header_event'), ftraceFormats: [] },
    eventFormats: new Map([['sched', ['switch', 'waking'].map((name) => file(`events/sched/sched_${name}/format`))]]),
    ...{ kallsyms: none, printkFormats: none, commandLines: file('saved_cmdlines'), cpuStats: [], caught },
  };
  return Buffer.concat([
    encodeDatHeader(
      header,
      pages.map(({ length }) => length),
    ),
    ...pages,
  ]);
}
