import type { Codec, CodecInput } from './codec';
import { InputError } from './input-error';
import { LIMITS } from './limits';

export function utf16(encoding: 'utf-16le' | 'utf-16be'): Codec {
  return (input, write) => {
    const decoder = new TextDecoder(encoding);
    for (const piece of input.pieces()) write(Buffer.from(decoder.decode(piece, { stream: true })));
  };
}

/** Rewrites each line, as Latin-1 so that bytes pass unchanged. Of a line past the limit, only the start is kept. */
function mapLines(input: CodecInput, write: (bytes: Uint8Array) => void, map: (line: string) => string): void {
  let unfinished = '';
  for (const piece of input.pieces()) {
    const lines = piece.toString('latin1').split('\n');
    if (unfinished.length <= LIMITS.lineBytes) unfinished += lines[0];
    if (lines.length === 1) continue;
    lines[0] = unfinished;
    unfinished = lines.pop() ?? '';
    write(Buffer.from(lines.map(map).join(''), 'latin1'));
  }
  // A last line that was cut must stay without its newline.
  write(Buffer.from(map(unfinished).replace(/\n$/, ''), 'latin1'));
}

/** A line of a JavaScript string, as the first systrace wrote them: each ends with `\n\`, and the last with `\n";`. */
function unescapeLine(line: string): string {
  const escaped = /\\n(?:\\|";?)\r?$/.exec(line.slice(-6));
  return escaped ? `${line.slice(0, -escaped[0].length).replace(/\\(["\\])/g, '$1')}\n` : `${line}\n`;
}

export const escapedLines: Codec = (input, write) => mapLines(input, write, unescapeLine);

export const carriageReturns: Codec = (input, write) => {
  for (const piece of input.pieces()) write(piece.map((byte) => (byte === 13 ? 10 : byte)));
};

const DATA_BEGINS = /^\s{0,80}(?:<script class="trace-data"[^>]{0,200}>|(?:<script>\s{0,80})?var linuxPerfData = "\\?)/;
const DATA_ENDS = /^\s{0,80}(?:<\/script>|(?:\\n)?";\s*$)/;
/** A page also has blocks of JSON, of process names and of other profilers' data. */
const KERNEL_TEXT = /^# tracer: |-\d{1,9} .{0,20}\[\d{1,9}\] /;

/** Takes the kernel's text out of a systrace page. The page is only searched, and nothing in it is run. */
export const systraceHtml: Codec = (input, write) => {
  let state: 'page' | 'undecided' | 'data' = 'page';
  let escaped = false;
  let found = false;
  mapLines(input, write, (whole) => {
    let line = whole;
    if (state === 'page') {
      const opening = DATA_BEGINS.exec(line);
      if (!opening) return '';
      state = 'undecided';
      escaped = opening[0].includes('linuxPerfData');
      line = line.slice(opening[0].length);
    }
    if (state === 'undecided') {
      if (/^\s*$|^#(?! tracer: )/.test(line)) return '';
      state = /^\s*[{[]/.test(line) || !KERNEL_TEXT.test(line.slice(0, 200)) ? 'page' : 'data';
    }
    if (state === 'page' || DATA_ENDS.test(line)) {
      state = 'page';
      return '';
    }
    found = true;
    if (line.trimEnd().endsWith(escaped ? '\\n";' : '</script>')) {
      state = 'page';
      if (!escaped) line = line.slice(0, line.lastIndexOf('</script>'));
    }
    return escaped ? unescapeLine(line) : `${line}\n`;
  });
  if (!found) {
    throw new InputError(
      'The file is a web page without kernel trace data; Wakeline reads the pages that systrace writes, so choose one of those or the trace itself.',
    );
  }
};
