// `trace-cmd report -i host.dat -i guest.dat` merges the events of several machines, each line after its file's name.
import type { ReaderContext } from '../events/reader';
import { withRenumberedFields } from '../events/renumbered-fields';
import type { ByteSource } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import { FtraceLayout } from './ftrace-layout';
import { GraphReader } from './graph-reader';
import type { LineHead } from './line-head';
import { intern } from './text-span';

/** Above the kernel's highest pid, and round, so that a guest's own pid can still be read. */
const PIDS_APART = 10_000_000;
const MOST_MACHINES = 200;
const HEADER = /^ *(\S+): cpus=(\d{1,5})\r?$/gm;
const EVENT = /^ *(\S+\.dat(?:\.\d+)?): .*?-\d+ +\[?(\d{1,5})[\].dDbX]/gm;
const PID_FIELD = /(?:^|_)(?:pid|tgid|tid)$|^(?:to|dest)_(?:proc|thread)$/;
const CPU_FIELD = /(?:^|_)cpu(?:_id)?$/;

/** Gives the CPUs and tasks of all machines numbers of their own. The first machine keeps its numbers. */
export class Machines {
  /** By a CPU's number in the trace. */
  readonly cpuNames: string[] = [];
  readonly names: string[] = [];
  private readonly owners: number[] = [];
  private readonly cpus: number[][] = [];

  /** Undefined unless the text names several files. */
  static of(text: string): Machines | undefined {
    if (!text.includes('.dat') && !text.includes(': cpus=')) return undefined;
    const counts = new Map<string, number>();
    for (const [, name, cpus] of text.matchAll(HEADER)) counts.set(name, Number(cpus));
    for (const [, name, cpu] of text.matchAll(EVENT))
      counts.set(name, Math.max(counts.get(name) ?? 0, Number(cpu) + 1));
    if (counts.size < 2) return undefined;
    const machines = new Machines();
    for (const [name, count] of counts) {
      const machine = machines.named(name);
      for (let cpu = 0; cpu < Math.min(count, LIMITS.cpus); cpu++) machines.cpu(machine, cpu);
    }
    return machines;
  }

  /** What is no file's name, such as an instance's, belongs to the first. */
  named(name: string, isFile = true): number {
    const known = this.names.indexOf(name);
    if (known >= 0 || !isFile || this.names.length === MOST_MACHINES) return Math.max(known, 0);
    this.cpus.push([]);
    return this.names.push(name) - 1;
  }

  cpu(machine: number, cpu: number): number {
    if (cpu < 0 || cpu >= LIMITS.cpus) return cpu;
    if (this.cpus[machine][cpu] === undefined && this.owners.length < LIMITS.cpus) {
      this.cpus[machine][cpu] = this.owners.push(machine) - 1;
      this.cpuNames.push(
        `CPU ${this.owners.length - 1}${machine === 0 && cpu === this.owners.length - 1 ? '' : ` (${cpu} of ${this.names[machine]})`}`,
      );
    }
    return this.cpus[machine][cpu] ?? LIMITS.cpus;
  }

  pid(machine: number, pid: number): number {
    return pid > 0 && pid < PIDS_APART ? pid + machine * PIDS_APART : pid;
  }

  ownerOf(cpu: number): number {
    return this.owners[cpu] ?? 0;
  }
}

class MachinesLayout extends FtraceLayout {
  readonly needsItsReader = true;

  constructor(private readonly machines: Machines) {
    super();
  }

  override scan(bytes: Buffer, view: DataView, start: number, end: number, head: LineHead): boolean {
    if (!super.scan(bytes, view, start, end, head)) return false;
    let [from, colon] = [start, start];
    while (bytes[from] === 32) from++;
    while (colon < head.commEnd && !(bytes[colon] === 58 && bytes[colon + 1] === 32)) colon++;
    const name = intern(bytes, from, Math.max(from, colon));
    const machine = this.machines.named(name, colon < head.commEnd && name.endsWith('.dat'));
    head.cpu = this.machines.cpu(machine, head.cpu);
    head.pid = this.machines.pid(machine, head.pid);
    return true;
  }
}

export class MachinesReader extends GraphReader {
  constructor(
    source: ByteSource,
    host: ReaderContext,
    private readonly machines: Machines,
  ) {
    const renumbering = withRenumberedFields(host, (_, field) => {
      if (PID_FIELD.test(field)) return (pid) => machines.pid(machines.ownerOf(this.cpu), pid);
      return CPU_FIELD.test(field) ? (cpu) => machines.cpu(machines.ownerOf(this.cpu), cpu) : undefined;
    });
    super(source, renumbering, new MachinesLayout(machines));
    this.properties.cpus = machines.cpuNames.length;
    this.properties.cpuNames = machines.cpuNames;
    const guests = machines.names.slice(1).map((name, index) => `${name} (its pids + ${(index + 1) * PIDS_APART})`);
    this.properties.more = { Machines: [machines.names[0], ...guests].join(', ') };
  }

  protected override readOther(line: string): boolean {
    const [, name, rest] = /^ *(\S+): (.*)/.exec(line) ?? [];
    if (!this.machines.names.includes(name)) return super.readOther(line);
    const own = (cpu: string): string => `CPU:${this.machines.cpu(this.machines.named(name), Number(cpu.slice(4)))}`;
    return rest.startsWith('cpus=') || super.readOther(rest.replace(/CPU:\d{1,9}/, own));
  }
}
