import type { FrameId } from '../../base/protocol/profile';
import { KERNEL, moduleName, NO_MODULE, type StackReader } from '../symbols/frames';
import { PrintedFrames } from '../symbols/printed-frames';
import type { Symbols } from '../symbols/symbols';
import { perfFrame, readFrames } from './call-chain';

/** Lines repeat, as return addresses do. Past this many, those that are remembered are forgotten. */
const MOST_LINES = 1 << 18;
const NO_FRAME = -1;
const INLINED = ' (inlined)';
/** The last columns before a sample's text are its period and its event. */
const PERIOD = /: +(\d{1,20}) +\S+: *$/;
const PERF_ADDRESS = /^\s+([\da-f]{1,16})/;
const KERNEL_MODULE = /^\[(?!unknown|vdso|vsyscall|vectors|sigpage|uprobes|heap|stack|anon|JIT)/;
/** How the kernel prints a program's frame with the option `sym-userobj`. */
const IN_OBJECT = /^(\/.*)\[\+(0x[\da-f]+)\]/;

export interface StackText {
  readonly fromPerf: boolean;
  /** The lines of the event's stack. */
  lines(): string;
  /** What is before the event's own text on its line. */
  columns(): string;
}

/** The stacks in the text of ftrace and of `perf script`. */
export class TextStacks implements StackReader {
  private readonly printed: PrintedFrames;
  private readonly known = new Map<string, FrameId>();

  constructor(
    symbols: Symbols,
    private readonly text: StackText,
  ) {
    this.printed = new PrintedFrames(symbols);
  }

  read(frames: FrameId[], ofUser: boolean): void {
    const { known, text } = this;
    const lines = text.lines().split(/\r?\n/);
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at].endsWith(INLINED) ? inFileOfCaller(lines, at) : lines[at];
      const key = ofUser ? `user${line}` : line;
      let frame = known.get(key);
      if (frame === undefined) {
        if (known.size === MOST_LINES) known.clear();
        known.set(key, (frame = text.fromPerf ? this.ofPerf(line) : this.ofFtrace(line, ofUser)));
      }
      if (frame !== NO_FRAME) frames.push(frame);
    }
  }

  period(): number {
    return this.text.fromPerf ? Number(PERIOD.exec(this.text.columns())?.[1] ?? 1) : 1;
  }

  private ofPerf(line: string): FrameId {
    const name = perfFrame(line);
    if (name === undefined) return NO_FRAME;
    const path = fileOf(line);
    const isHigh = /^ff[\da-f]{14}$/.test(PERF_ADDRESS.exec(line)![1]);
    const module = path === undefined ? NO_MODULE : moduleName(path);
    if (module === NO_MODULE) return this.printed.frame(isHigh ? 'kernel' : 'user', name);
    const ofKernel = module === KERNEL || KERNEL_MODULE.test(module);
    return this.printed.frame(ofKernel ? 'kernel' : 'user', name, module);
  }

  private ofFtrace(line: string, ofUser: boolean): FrameId {
    const [name] = readFrames(line, false) as (string | undefined)[];
    if (name === undefined || name === '??') return NO_FRAME;
    if (!ofUser) return this.printed.frame('kernel', name, / (\[[\w-]+\])/.exec(line)?.[1]);
    const [, path, offset] = IN_OBJECT.exec(name) ?? [];
    return path ? this.printed.frame('user', offset, moduleName(path)) : this.printed.frame('user', name);
  }
}

function fileOf(line: string): string | undefined {
  const text = line.replace(/ \(deleted\)\)$/, ')');
  const at = text.endsWith(')') ? text.lastIndexOf(' (') : -1;
  return at < 0 ? undefined : text.slice(at + 2, -1);
}

/** perf names no file for a function that was inlined. It is that of the first frame after it that was not. */
function inFileOfCaller(lines: string[], at: number): string {
  const caller = lines.slice(at, at + 64).find((line) => !line.endsWith(INLINED) && fileOf(line) !== undefined);
  return `${lines[at].slice(0, -INLINED.length)} (${fileOf(caller ?? '') ?? NO_MODULE})`;
}
