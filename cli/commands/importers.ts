import type { Command } from 'commander';
import { printable } from '../../core/base/display/escape';
import type { Importer } from '../../core/base/plugin-api/importer';
import type { ParameterEntry } from '../../core/base/protocol/import';
import { parametersOf, suggest } from '../../core/build/import/parameters';
import { UsageError } from '../../core/read/input/input-error';
import { loadPlugins } from '../load-plugins';
import { wrappedTable } from '../text-table';
import { addPluginsOption } from '../trace-options';

export function register(program: Command): void {
  addPluginsOption(program.command('importers'))
    .description('list the importers and their parameters')
    .argument('[name]', 'only this one, with an example of what it reads')
    .option('--json', 'write JSON')
    .action(async (name: string | undefined, options: { plugins?: string[]; json?: boolean }) => {
      // A later importer replaces an earlier one of its name.
      const byName = new Map((await loadPlugins(options.plugins)).importers.map((one) => [one.name, one]));
      const names = [...byName.keys()].sort();
      if (name !== undefined && !byName.has(name))
        throw new UsageError(`There is no importer "${name}"; ${suggest(name, names)}`);
      const importers = (name === undefined ? names : [name]).map((each) => byName.get(each)!);
      process.stdout.write(options.json ? asJson(importers) : describe(importers, name !== undefined));
    });
}

/** It is a public contract: add to it, and change nothing. */
function asJson(all: Importer[]): string {
  const importers = all.map((importer) => ({
    name: importer.name,
    description: importer.description,
    parameters: parametersOf(importer),
  }));
  return `${JSON.stringify({ importers })}\n`;
}

function parameterRow({ name, default: value, description, choices }: ParameterEntry): string[] {
  return [`  ${name}=${value}`, choices ? `${description}. One of ${choices.join(', ')}` : description];
}

function describe(importers: Importer[], withExample: boolean): string {
  const common = new Map(
    importers.flatMap(parametersOf).flatMap((entry) => (entry.common ? [[entry.name, entry]] : [])),
  );
  const table = wrappedTable('ll', [
    ...importers.flatMap((importer) => [
      [importer.name, importer.description],
      ...parametersOf(importer)
        .filter((entry) => !entry.common)
        .map(parameterRow),
    ]),
    ['', ''],
    ['Every importer', ''],
    ...[...common.values()].map(parameterRow),
  ]);
  const lines = (withExample && importers[0].example?.split('\n')) || [];
  const example =
    lines.length > 0 ? `\nIt reads, for example:\n${lines.map((line) => `  ${printable(line)}\n`).join('')}` : '';
  return `${table}${example}\nChoose one with --importer NAME, and change a default with --set KEY=VALUE.\n`;
}
