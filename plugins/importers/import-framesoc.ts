import type { ImportFile, ImportOutput, ImportRow, Plugin } from 'wakeline/plugin';

/** The parent of the topmost producers. It is never declared. */
const ROOT = 'root';

function parse(file: ImportFile, out: ImportOutput): void {
  // A producer may be declared after its children and its events.
  const parents = new Map<string, string>();
  for (const { cells } of file.records()) if (cells[0] === 'P' && cells[2]) parents.set(cells[2], cells[1]);

  const rows = new Map<string, ImportRow>();
  const rowOf = (producer: string): ImportRow => {
    const missing = new Set<string>();
    let name: string | undefined = producer;
    for (; name && !rows.has(name) && (name !== ROOT || name === producer); name = parents.get(name)) {
      if (missing.has(name)) throw new Error(`The producer ${name} is its own ancestor; mend its P line.`);
      missing.add(name);
    }
    let row = name === undefined || (name === ROOT && name !== producer) ? undefined : rows.get(name);
    for (const child of [...missing].reverse()) rows.set(child, (row = out.find_row(child, row)));
    return row as ImportRow;
  };
  for (const producer of parents.keys()) rowOf(producer);

  for (const { cells } of file.records()) {
    const [kind, producer, type, stamp] = cells;
    if (kind === 'P' && type) continue;
    const time = kind === 'E' && producer && type ? file.parse_time(stamp ?? '', file.parameters.time_unit) : undefined;
    if (time === undefined) out.add_warning('A line is neither a producer nor an event.');
    else out.add_instant(rowOf(producer), time, type, { producer });
  }
}

export default {
  importers: [
    {
      name: 'framesoc',
      description: "A tree of producers and their events, as in Framesoc's tutorial",
      example: ['P;root;server', 'P;server;worker', 'E;worker;read;511'].join('\n'),
      parameters: { time_unit: { default: 'ns', description: 'Of the times', choices: ['s', 'ms', 'us', 'ns'] } },
      can_handle: ({ text }) =>
        (/^"?P"? ?[;,\t][^;,\t\n]+[;,\t][^;,\t\n]+[;,\t]*$/m.test(text) &&
          /^"?[PE]"? ?[;,\t].*\n+"?[PE]"? ?[;,\t]/m.test(text)) ||
        'It has no P;parent;name lines.',
      create_all_series() {},
      parse,
    },
  ],
} satisfies Plugin;
