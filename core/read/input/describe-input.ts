const READS = 'Wakeline reads ftrace text, trace.dat, perf.data, perf script text, Perfetto and Android systrace';
const CHOOSE = 'choose one of those';
const UNPACK = 'unpack it and open the trace inside';
const IMPORT = `${CHOOSE}, or name an importer with --importer (Open With in the window)`;
export const UNREADABLE_EVENTS: string =
  "has a trace's header but no events that Wakeline can read; save it again with context-info on, and raw, hex, bin and verbose off, in trace_options.";
const CTF = ['a CTF trace, as LTTng writes', 'open it in Trace Compass, or record with trace-cmd'];

/** A pattern for the first bytes, read as Latin-1; what the file then is; and what to do about it. */
/* eslint-disable no-control-regex -- these are the formats' magic numbers */
const SIGNATURES: [RegExp, ...string[]][] = [
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a|^RIFF.{4}WEBP/s, 'an image'],
  [/^\x7fELF/, 'an ELF program or core dump'],
  [/^%PDF-/, 'a PDF document'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^\xc1\x1f\xfc\xc1|^\xc1\xfc\x1f\xc1|^\x57\x1d\xd1\x75|^\x75\xd1\x1d\x57|^\/\* CTF \d/, ...CTF],
  [/^7z\xbc\xaf/, 'a 7z archive', 'unpack it with "7z x" and open the trace inside'],
  [/^Rar!/, 'a RAR archive', UNPACK],
  [/^LZIP|^\x89LZO|^\x1f\x9d/, 'a file packed by lzip, lzop or compress', UNPACK],
  [/^PERFFILE/, 'a perf.data file from before Linux 3.4', 'convert it with "perf script"'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'fetch the trace with "git lfs pull"'],
];
const CONTROL = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;
/* eslint-enable no-control-regex */
const TEXTS: [RegExp, ...string[]][] = [
  [/^\s*<(?:\?xml|svg)/, 'XML'],
  [/^\s*\{\s*"format": ?"wakeline-workspace"/, 'a workspace', 'give its trace, or open it in the window'],
  [/^\s*(?:\{\s*["}]|\[\s*[[{"\]])/, 'JSON', IMPORT],
  [/^(?:<\d>)?\[ *\d+\.\d{6}\] /, 'a kernel log', IMPORT],
];

/** One sentence on a file that no reader recognizes: what it looks like, and what to do. */
export function describeUnknown(head: Buffer, path: string): string {
  const name = path === '-' ? 'Standard input' : path;
  const text = head.toString('latin1', 0, 1 << 16);
  if (text.trim() === '') return `${name} is empty; ${READS}, so check that the recording ran and was copied whole.`;

  const binary = CONTROL.test(text);
  if (!binary && /^(?:# tracer: |cpus=\d|# ={8}|TRACE:)/m.test(text)) {
    if (/entries-written: [1-9][^]*\n[^#\n]/.test(text)) return `${name} ${UNREADABLE_EVENTS}`;
    return `${name} has a trace's header but no events; enable some events, check that tracing_on is 1, and record again.`;
  }
  const known = (binary ? SIGNATURES : [...SIGNATURES, ...TEXTS]).find(([pattern]) => pattern.test(text));
  const [what, step = CHOOSE] =
    known?.slice(1) ?? (binary ? ['binary data of an unknown kind'] : ['plain text without trace events', IMPORT]);
  return `${name} looks like ${what}; ${READS}, so ${step}.`;
}
