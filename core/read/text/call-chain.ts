import { pointerText } from './pointer-text';

const FTRACE_FRAME = /^\s{0,8}=> +(.*)/;
const PERF_FRAME = /^\s+([0-9a-f]{1,16})(?: +(.*))?$/;
/** perf's `srcline` field puts this under a frame. */
const SOURCE_LINE = /^ {2}\S+(?::\d+|\])$/;

export function isFrame(line: string, fromPerf: boolean): boolean {
  return fromPerf ? PERF_FRAME.test(line) || SOURCE_LINE.test(line) : FTRACE_FRAME.test(line);
}

/** The functions in the lines of a stack, as addresses where they have no symbol. */
export function readFrames(lines: string, fromPerf: boolean): string[] {
  return lines.split(/\r?\n/).flatMap((line) => (fromPerf ? perfFrame(line) : ftraceFrame(line)) ?? []);
}

export function perfFrame(line: string): string | undefined {
  const match = PERF_FRAME.exec(line);
  if (!match) return undefined;
  const rest = ` ${match[2] ?? ''}`.replace(/ \(deleted\)\)$/, ')');
  const file = rest.endsWith(')') ? rest.lastIndexOf(' (') : -1;
  const symbol = (file < 0 ? rest : rest.slice(0, file)).trim();
  return pointerText(symbol === '' || symbol === '[unknown]' ? `0x${match[1]}` : symbol);
}

function ftraceFrame(line: string): string | undefined {
  const frame = FTRACE_FRAME.exec(line)?.[1].trim();
  if (!frame) return undefined;
  const address = /^[<(]([0-9a-f]{1,16})[>)]$/.exec(frame);
  return pointerText(address ? `0x${address[1]}` : frame.replace(/ \([0-9a-f]{1,16}\)$/, ''));
}
