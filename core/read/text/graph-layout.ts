import { setTime, UNKNOWN, type Layout, type LineHead } from './line-head';
import { LineTypes } from './line-types';
import { intern } from './text-span';

const LOOKED_AT = 200;
/** `time | cpu) comm-pid | flags |`, of which the tracer's options can leave out each. */
const COLUMNS =
  /^(?: *(\d{1,11}\.\d{1,9}) \| )?(?: *(\d{1,15}) us \| )?(?: *(\d{1,9})\) )?(?:(.{1,32}?)-(\d{1,9}) *\| )?(?: ?([.dDbX][.\w]{3,7} ?\| ))?/;
const DURATION = /^ *(?:[-+!#*@$] +)?(?:\d{1,15}(?:\.\d{1,3})? us +)?\|/;
const CALL_OR_RETURN = /^(?:\}|[\w.$]+(?: \[[\w-]+\])?\()/;
const BANNER = /^ *(\d{1,9})\) +(.{1,32}?)-(\d{1,9}) +=> +(.{1,32}?)-(\d{1,9}) *$/;

export interface GraphTask {
  comm: string;
  pid: number;
}

/** Reads the line with which the tracer says that a CPU runs another task. */
export function readBanner(line: string): { cpu: number; from: GraphTask; to: GraphTask } | undefined {
  const match = line.length < LOOKED_AT && BANNER.exec(line);
  if (!match) return undefined;
  const [, cpu, fromComm, fromPid, toComm, toPid] = match;
  return { cpu: Number(cpu), from: { comm: fromComm, pid: Number(fromPid) }, to: { comm: toComm, pid: Number(toPid) } };
}

/** Lines of the function_graph tracer. The text of a call begins with its duration, as it does in trace-cmd's. */
export class GraphLayout implements Layout {
  readonly format = 'function_graph';
  readonly callChains = false;
  private readonly types = new LineTypes();

  scan(bytes: Buffer, _view: DataView, start: number, end: number, head: LineHead): boolean {
    if (bytes[start] === 35 && bytes[start + 1] <= 32 && !(bytes[start + 2] >= 48 && bytes[start + 2] <= 57))
      return false;
    const line = bytes.toString('latin1', start, end);
    const [columns = '', time, microseconds, cpu, comm, pid, flags] = COLUMNS.exec(line.slice(0, LOOKED_AT)) ?? [];
    const duration = DURATION.exec(line.slice(columns.length, LOOKED_AT))?.[0] ?? '';
    if (columns === '' && duration === '') return false;
    const body = line.slice(columns.length + duration.length).trimStart();

    if (body.startsWith('/* ')) {
      // The tracer prints a trace_printk without its function, just as it prints a marker.
      const name = /^\/\* (?:([A-Za-z_][\w.]{0,200}): *)?/.exec(body) ?? [''];
      head.type = this.types.named(name[1] ?? 'tracing_mark_write');
      head.textStart = end - body.length + name[0].length;
      head.textEnd = Math.max(head.textStart, body.endsWith(' */') ? end - 3 : end);
    } else if (CALL_OR_RETURN.test(body)) {
      head.type = this.types.get('funcgraph_entry', 'graph');
      head.textStart = start + columns.length;
      head.textEnd = end;
    } else {
      return false;
    }

    if (time) setTime(head, time);
    else if (microseconds) setTime(head, `${microseconds.slice(0, -6)}.${microseconds.slice(-6).padStart(6, '0')}`);
    else head.clock = 'none';
    head.cpu = cpu === undefined ? UNKNOWN : Number(cpu);
    head.pid = pid === undefined ? UNKNOWN : Number(pid);
    head.flagsStart = flags === undefined ? UNKNOWN : start + columns.length - flags.length;
    head.commStart = comm === undefined ? start : start + columns.lastIndexOf(`${comm}-${pid}`);
    head.commEnd = head.commStart + (comm?.length ?? 0);
    return true;
  }

  comm(bytes: Buffer, { commStart, commEnd }: LineHead): string {
    return intern(bytes, commStart, commEnd).trimStart();
  }
}
