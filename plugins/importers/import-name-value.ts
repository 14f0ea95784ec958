import type { ImportFile, ImportHead, ImportOutput, Plugin } from 'wakeline/plugin';

/** The first line that is no pair and comes again. Its numbers may change. */
function findHeader(file: ImportFile, delimiter: string): RegExp | undefined {
  const seen = new Set<string>();
  let firstName: string | undefined;
  for (const { text, rest, number } of file.lines()) {
    if (number > 10_000) break;
    const at = rest.indexOf(delimiter);
    const quoted = (part: string): string => part.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if (at > 0 && /\d/.test(rest.slice(at))) {
      if (rest === text) firstName ??= `^\\s*${quoted(rest.slice(0, at))}\\s*${quoted(delimiter)}`;
      continue;
    }
    // A line with a timestamp needs no help from a header.
    if (rest !== text || text.trim() === '') continue;
    const shape = `^\\s*${quoted(text).replace(/\d+/g, '\\d+')}\\s*$`;
    if (seen.has(shape)) return new RegExp(shape);
    seen.add(shape);
  }
  // Without a header line, a block begins where the first name comes again.
  return firstName === undefined ? undefined : new RegExp(firstName);
}

function read(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  const delimiter: string = file.parameters.delimiter.replace(/^(tab|\\t)$/, '\t');
  if (delimiter === '') throw new Error('The delimiter is empty; set it to what stands between a name and its value.');
  for (const line of file.lines({ header: file.parameters.header || findHeader(file, delimiter) })) {
    if (line.number > mostLines) return;
    const pair = line.rest.trim();
    const at = pair.lastIndexOf(delimiter);
    const name = pair.slice(0, Math.max(0, at)).trim();
    const text = pair.slice(at + delimiter.length).trim();
    if (!/[\p{L}\d]/u.test(name) || text === '') continue;
    const whole = file.parse_number(text);
    const [, digits = '', unit] = (whole === undefined && /^(\S+?) ?([\p{L}°][\p{L}/]{0,7})$/u.exec(text)) || [];
    const value = whole ?? file.parse_number(digits);
    if (value === undefined) {
      out.add_warning('A value is not a number.');
      continue;
    }
    const parts = name.split(':').map((part) => part.trim());
    const last = parts.pop() ?? '';
    out.add_sample(out.find_series(parts[0] ?? '', parts.slice(1).join(':'), last, { unit }), line.time, value);
  }
}

function can_handle({ text }: ImportHead): number | string {
  const lines = text.split('\n', 2000).filter((line) => line.trim() !== '');
  const names = lines.flatMap((line) => /^([^=]{1,200})=\s*[-+]?\d[^=]*$/.exec(line)?.[1] ?? []);
  if (names.length * 3 < lines.length || names.length === 0) return 'Its lines are not name=value.';
  return new Set(names).size < names.length ? 0.5 : 'No name has more than one value.';
}

export default {
  importers: [
    {
      name: 'name-value',
      description: 'Blocks of name=value lines, each under a header line. A name may be category:name',
      example: ['Statistics Data', 'disk:reads=123', 'Statistics Data', 'disk:reads=987'].join('\n'),
      parameters: {
        delimiter: { default: '=', description: 'What stands between a name and its value, or tab' },
        header: { default: '', description: 'Text in the line that begins each block. Empty finds it' },
      },
      can_handle,
      create_all_series: (file, out) => read(file, out, 10_000),
      parse: (file, out) => read(file, out),
    },
  ],
} satisfies Plugin;
