import { readFileSync } from 'node:fs';
import { readImported } from '../core/build/import/open-imported';
import { memorySource } from '../core/read/input/byte-source';
import type { Importer } from '../core/base/plugin-api/importer';
import type { ImportChoice } from '../core/base/protocol/import';
import chromeTrace from '../plugins/importers/import-chrome-trace';
import csv from '../plugins/importers/import-csv';
import framesoc from '../plugins/importers/import-framesoc';
import nameValue from '../plugins/importers/import-name-value';
import perfStat from '../plugins/importers/import-perf-stat';
import regex from '../plugins/importers/import-regex';
import sysstat from '../plugins/importers/import-sysstat';
import vmstat from '../plugins/importers/import-vmstat';

export const BUILT_IN = [chromeTrace, csv, framesoc, nameValue, perfStat, regex, sysstat, vmstat].flatMap<Importer>(
  (plugin) => plugin.importers,
);

export const importFixture = (name: string) => readFileSync(`fixtures/import/${name}`);
export const wallNs = (iso: string) => BigInt(Date.parse(iso)) * 1_000_000n;

/** Imports a file under a name that says nothing, and gives what it holds with times on the file's clock. */
export async function importText(text: string | Buffer, choice: ImportChoice = {}, importers = BUILT_IN) {
  const bytes = Buffer.from(text);
  const warnings: string[] = [];
  const examples: (string | undefined)[] = [];
  const warn = (_kind: string, message: string, example?: string) =>
    void (warnings.push(message), examples.push(example));
  const context = { defineType: () => 0, warn };
  const imported = await readImported({
    source: memorySource(bytes),
    path: 'x',
    head: bytes,
    importers,
    choice,
    context,
  });
  if (!imported) throw new Error('No importer fits.');
  const { data, origin } = imported;
  const at = (time: number) => origin + BigInt(time);
  const path = (row): string => (row.parent ? `${path(row.parent)}/${row.name}` : row.name);
  const series = [...data.series.values()].filter(({ times }) => times.length > 0);
  const bySeries = <Value>(pick: (one: (typeof series)[number]) => Value) =>
    Object.fromEntries(series.map((one) => [path({ name: one.entry.name, parent: data.parentOf(one) }), pick(one)]));
  return {
    ...imported,
    warnings,
    examples,
    values: bySeries(({ values }) => values),
    times: bySeries(({ times }) => times.map(at)),
    options: bySeries(({ options }) => options),
    rows: data.rows.map(path),
    instants: data.instants.map(({ row, time, name, fields }) => [path(row), at(time), name, fields]),
    states: data.stretches
      .filter(({ to }) => !to)
      .map(({ row, start, end, label }) => [path(row), at(start), at(end), label]),
    links: data.stretches
      .filter(({ to }) => to)
      .map(({ row, start, to, end }) => [path(row), at(start), path(to), at(end)]),
  };
}
