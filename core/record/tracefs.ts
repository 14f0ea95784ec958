import fs from 'node:fs';
import { join } from 'node:path';

const { O_APPEND, O_RDWR, O_TRUNC, O_WRONLY } = fs.constants;

/** The tracefs mount that a mount table lists. Before Linux 4.1, and on some boards, only debugfs has the files. */
export function tracefsInMounts(mounts: string): string | undefined {
  const entries = mounts.split('\n').map((line) => line.split(' '));
  const pathsOf = (type: string): string[] =>
    entries
      .filter((entry) => entry[2] === type)
      .map((entry) => entry[1].replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8))));
  return pathsOf('tracefs')[0] ?? pathsOf('debugfs').map((path) => `${path}/tracing`)[0];
}

/** The top instance, or undefined where tracefs is not mounted. */
export function findTracefs(): Instance | undefined {
  const named = process.env.WAKELINE_TRACEFS;
  if (named) return fs.existsSync(named) ? new Instance(named) : undefined;
  if (!fs.existsSync('/proc/mounts')) return undefined;
  const path = tracefsInMounts(fs.readFileSync('/proc/mounts', 'utf8'));
  return path === undefined ? undefined : new Instance(path);
}

export function eventFolder(event: string): string {
  return `events/${event.replace(':', '/')}`;
}

/** A tracing instance: one set of ring buffers with the files that control them. Failures are Node's own errors. */
export class Instance {
  constructor(readonly path: string) {}

  instance(name: string): Instance {
    return new Instance(join(this.path, 'instances', name));
  }

  create(): void {
    fs.mkdirSync(this.path);
  }

  /** The kernel refuses with EBUSY while any process has one of the instance's files open. */
  destroy(): void {
    fs.rmdirSync(this.path);
  }

  open(file: string, flags: number = O_RDWR): number {
    return fs.openSync(join(this.path, file), flags);
  }

  readBytes(file: string): Buffer {
    return fs.readFileSync(join(this.path, file));
  }

  read(file: string): string {
    return this.readBytes(file).toString();
  }

  /** The number that the file starts with, as in `7 (expanded: 1408)`. */
  readNumber(file: string): number | undefined {
    const number = parseInt(this.read(file), 10);
    return Number.isNaN(number) ? undefined : number;
  }

  readWords(file: string): string[] {
    return this.read(file).match(/\S+/g) ?? [];
  }

  write(file: string, text: string): void {
    this.put(file, text, O_WRONLY | O_TRUNC);
  }

  append(file: string, text: string): void {
    this.put(file, text, O_WRONLY | O_APPEND);
  }

  clear(file: string): void {
    this.write(file, '');
  }

  hasFile(file: string): boolean {
    return this.stat(file)?.isFile() ?? false;
  }

  hasFolder(folder: string): boolean {
    return this.stat(folder)?.isDirectory() ?? false;
  }

  folders(folder: string): string[] {
    return fs.readdirSync(join(this.path, folder)).filter((name) => this.hasFolder(join(folder, name)));
  }

  /** As `system:name`. Only the top instance lists them on every kernel. */
  events(): string[] {
    return this.readWords('available_events');
  }

  clocks(): string[] {
    return this.readWords('trace_clock').map((word) => word.replace(/[[\]]/g, ''));
  }

  /** Every CPU that the machine can have, online or not. */
  cpus(): number[] {
    return this.folders('per_cpu')
      .map((name) => Number(name.slice('cpu'.length)))
      .sort((a, b) => a - b);
  }

  private stat(name: string): fs.Stats | undefined {
    return fs.statSync(join(this.path, name), { throwIfNoEntry: false });
  }

  private put(file: string, text: string, flags: number): void {
    const descriptor = this.open(file, flags);
    try {
      fs.writeFileSync(descriptor, text);
    } finally {
      fs.closeSync(descriptor);
    }
  }
}
