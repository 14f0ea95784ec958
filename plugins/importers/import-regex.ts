import type { ImportFile, ImportOutput, Plugin } from 'wakeline/plugin';

/** Groups with these names are no series. */
const SPECIAL = ['time', 'category'];

function hasTimestamps(file: ImportFile): boolean {
  for (const line of file.lines()) if (line.rest !== line.text) return true;
  return false;
}

function parse(file: ImportFile, out: ImportOutput): void {
  if (!file.parameters.pattern) throw new Error('The regex importer needs a pattern, such as "took (?<ms>\\d+) ms".');
  const pattern = file.compile(file.parameters.pattern);
  const [timeGroup, categoryGroup] = SPECIAL.map((name) => pattern.groups.indexOf(name));
  if (pattern.groups.every((name) => SPECIAL.includes(name))) {
    throw new Error('The pattern has no group for a value; put brackets around each number.');
  }
  const { time_unit } = file.parameters;
  const header = file.parameters.header || (hasTimestamps(file) ? undefined : (text: string) => !!pattern.match(text));
  for (const line of file.lines({ header })) {
    const texts = pattern.match(line.text);
    if (!texts) continue;
    const time =
      timeGroup < 0 ? line.time : file.parse_time(texts[timeGroup] ?? '', time_unit === 'auto' ? undefined : time_unit);
    if (time === undefined) {
      out.add_warning('The group named time did not match a time.');
      continue;
    }
    pattern.groups.forEach((name, index) => {
      const text = texts[index];
      if (text === undefined || SPECIAL.includes(name)) return;
      const value = file.parse_number(text);
      if (value === undefined) out.add_warning(`The group ${name} did not match a number.`);
      const label = /^\d/.test(name) ? `group ${name}` : name;
      out.add_sample(out.find_series(texts[categoryGroup] ?? '', '', label, { scale: name }), time, value);
    });
  }
}

export default {
  importers: [
    {
      name: 'regex',
      description: 'Any text. Each group of a regular expression is a series, but for those named time and category',
      example: '09:30:00.250 frame took 16.4 ms      with the pattern      took (?<frame>[\\d.]+) ms',
      parameters: {
        pattern: { default: '', description: "A regular expression, in RE2's syntax" },
        header: { default: '', description: 'Text in the line that begins each set of samples without timestamps' },
        time_unit: {
          default: 'auto',
          description: 'Of a group named time that is a plain number',
          choices: ['auto', 's', 'ms', 'us', 'ns'],
        },
      },
      can_handle: () => 'It reads any text, once it has a pattern.',
      parse,
    },
  ],
} satisfies Plugin;
