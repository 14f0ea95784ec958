import { PidNamespace } from '../events/pid-namespace';
import type { ReaderContext, ThreadFacts } from '../events/reader';
import { withRenumberedFields } from '../events/renumbered-fields';
import { readBytes, unpackAll, type ByteSource } from '../input/byte-source';
import { LineHead, type Layout } from './line-head';
import { NEWLINE } from './line-window';
import { TextReader } from './text-reader';
import { viewOf } from './text-span';

const PIECE = 1 << 18;
/** A container shows at the first switch. These are enough to be sure that there is none. */
const [ENOUGH_SWITCHES, ENOUGH_BYTES] = [20, 4 << 20];
const SWITCH =
  /^(?:prev_comm=(.*) prev_pid=(\d+) prev_prio=.* next_comm=(.*) next_pid=(\d+) |(.*):(\d+) \[-?\d+\] \S+ ==> (.*):(\d+) \[)/;

interface Container {
  namespace: PidNamespace;
  /** By pid, as perf calls every task outside the container `swapper`. */
  comms: Map<number, string>;
}

interface Switch {
  from: number;
  fromComm: string;
  to: number;
  toComm: string;
}

function readSwitch(text: string): Switch | undefined {
  const [fromComm, from, toComm, to] =
    SWITCH.exec(text.slice(0, 300))
      ?.slice(1)
      .filter((part) => part !== undefined) ?? [];
  return to === undefined ? undefined : { from: Number(from), fromComm, to: Number(to), toComm };
}

function* switches(source: ByteSource, layout: Layout, end: number): Generator<Switch & { tid: number; cpu: number }> {
  const head = new LineHead();
  for (let position = 0; position < end;) {
    const bytes = Buffer.concat([readBytes(source, position, PIECE), Buffer.alloc(32, NEWLINE)]);
    const view = viewOf(bytes);
    const length = bytes.lastIndexOf(NEWLINE, -33) + 1 || PIECE;
    for (let at = 0; (at = bytes.indexOf(':sched_switch', at)) >= 0 && at < length;) {
      const start = bytes.lastIndexOf(NEWLINE, at) + 1;
      at = bytes.indexOf(NEWLINE, at);
      if (!layout.scan(bytes, view, start, at, head) || head.type.name !== 'sched_switch') continue;
      const found = readSwitch(bytes.toString('utf8', head.textStart, head.textEnd));
      if (found) yield { ...found, tid: head.pid, cpu: head.cpu };
    }
    position += length;
  }
}

/** The numbers of the container in which perf ran, if its switches show one. */
export async function findContainer(source: ByteSource, layout: Layout): Promise<Container | undefined> {
  while (source.size < ENOUGH_BYTES && (await source.grow()));
  let seen = 0;
  for (const { tid, from } of switches(source, layout, Math.min(source.size, ENOUGH_BYTES))) {
    if (++seen > ENOUGH_SWITCHES) break;
    if (!PidNamespace.shows(tid, from)) continue;
    await unpackAll(source);
    const namespace = new PidNamespace();
    const comms = new Map<number, string>();
    for (const each of switches(source, layout, source.size)) {
      namespace.learn(each.tid, each.from, each.cpu);
      if (!comms.has(each.from)) comms.set(each.from, each.fromComm);
      if (!comms.has(each.to)) comms.set(each.to, each.toComm);
    }
    return { namespace, comms };
  }
  return undefined;
}

/** Reads the text of a perf that ran in a container, and gives each event the kernel's number for its task. */
export class PerfContainerReader extends TextReader {
  private tid = 0;

  constructor(
    source: ByteSource,
    host: ReaderContext,
    layout: Layout,
    private readonly container: Container,
  ) {
    super(
      source,
      withRenumberedFields(host, (type, field) => container.namespace.renumbering(type, field)),
      layout,
    );
  }

  override next(): boolean {
    if (!super.next()) return false;
    const { cpu } = this;
    const { namespace } = this.container;
    const tid = (this.tid = this.pid);
    const found = readSwitch(this.text());
    if (found && this.typeName() === 'sched_switch') {
      namespace.switchTasks(found.from, found.to, cpu);
      this.pid = found.from;
    } else {
      // A task that never leaves its CPU is known by the name under which it came.
      const running = namespace.unexplainedOn(cpu, tid);
      const isRunning = running !== undefined && this.container.comms.get(running) === super.comm();
      this.pid = isRunning
        ? running
        : namespace.taskOf(tid, cpu, this.typeName() === 'perf_switch' && this.text().startsWith('OUT'));
    }
    return true;
  }

  override comm(): string {
    const comm = super.comm();
    return comm === 'swapper' || comm === '<...>' ? (this.container.comms.get(this.pid) ?? '<...>') : comm;
  }

  override describeThread(pid: number): ThreadFacts | undefined {
    if (pid !== this.pid) return undefined;
    this.pid = this.tid;
    const tgid = super.describeThread(this.tid)?.tgid;
    this.pid = pid;
    return { tgid: this.container.namespace.processOf(tgid) };
  }
}
