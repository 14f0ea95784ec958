// Looks at a query as DuckDB's parser sees it, before anything of it runs.
import type { DuckDBConnection } from '@duckdb/node-api';
import { engineError, type QueryNeeds } from './contract';

type Node = Record<string, unknown>;

const ONLY_SELECT = 'Only a SELECT can be run here: a query changes nothing, and reaches no file or network.';
const PIVOT_NEEDS_LIST = "A PIVOT must list its columns here, as in ON state IN ('running', 'woken').";
const READING_NODES = new Set(['SELECT_NODE', 'SET_OPERATION_NODE', 'RECURSIVE_CTE_NODE', 'CTE_NODE']);
/** The others read files, switch on logs, or run SQL from a string, which could not be checked here. */
const TABLE_FUNCTIONS = new Set([
  ...['range', 'generate_series', 'unnest', 'repeat', 'json_each', 'json_tree'],
  ...['duckdb_functions', 'duckdb_keywords', 'duckdb_settings', 'duckdb_types'],
]);
/** These use columns without naming them. */
const ALL_COLUMNS = new Set(['STAR', 'POSITIONAL_REFERENCE', 'PIVOT', 'SHOW_REF']);

function* nodesOf(tree: unknown): Generator<Node> {
  for (const waiting = [tree]; waiting.length > 0;) {
    const value = waiting.pop();
    if (typeof value !== 'object' || value === null) continue;
    yield value as Node;
    for (const child of Object.values(value)) waiting.push(child);
  }
}

function refuse(message: string, { query_location: start, query_location_length: length }: Node = {}): never {
  throw engineError('Refused', message, length ? `[${start},${length}]` : undefined);
}

function check(node: Node): void {
  if (typeof node.type === 'string' && node.type.endsWith('_NODE') && !READING_NODES.has(node.type))
    refuse(ONLY_SELECT);
  if (node.type !== 'TABLE_FUNCTION') return;
  const name = String((node.function as Node).function_name).toLowerCase();
  if (!TABLE_FUNCTIONS.has(name)) refuse(`${name}() cannot be used here: a query reads only the trace's tables.`, node);
}

export async function readQuery(connection: DuckDBConnection, sql: string): Promise<QueryNeeds> {
  if (sql.includes('\0')) refuse('The query holds a NUL character; write chr(0).');
  const serialized = 'SELECT json_serialize_sql($1::VARCHAR, skip_empty := true, skip_null := true)';
  const tree = JSON.parse(String((await connection.runAndReadAll(serialized, [sql])).value(0, 0)));
  if (tree.error_type === 'not implemented') refuse(/\bpivot\b/i.test(sql) ? PIVOT_NEEDS_LIST : ONLY_SELECT);
  if (tree.error) throw engineError('Parser', tree.error_message, tree.location);
  const count = tree.statements?.length ?? 0;
  if (count !== 1)
    refuse(count === 0 ? 'The query is empty.' : 'Run one query at a time; WITH names the steps of one.');

  const [tables, words] = [new Set<string>(), new Set<string>()];
  let all = false;
  for (const node of nodesOf(tree)) {
    check(node);
    for (const value of Object.values(node)) if (typeof value === 'string') words.add(value.toLowerCase());
    if (typeof node.table_name === 'string') tables.add(node.table_name.toLowerCase());
    all ||= ALL_COLUMNS.has(String(node.type)) || node.ref_type === 'NATURAL' || 'column_name_alias' in node;
  }
  return { tables: [...tables], words: all ? undefined : [...words] };
}
