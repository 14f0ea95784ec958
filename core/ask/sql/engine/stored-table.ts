import { type DuckDBAppender, type DuckDBConnection, LIST, listValue, VARCHAR } from '@duckdb/node-api';
import type { Batch, Column } from '../tables/table';
import { partAppender } from './append-parts';
import { UNFILLED } from './contract';
import { PART_TYPES, type PartKind, partsOf } from './parts';
import { quotedName, quotedText } from './quoting';
import { STORAGE } from './sandbox';

interface StoredPart {
  column: number;
  kind: PartKind;
}

/** Past this, a clock's values may not fit in a BIGINT. */
const LARGEST_BASE = 2n ** 62n;
const partName = ({ column, kind }: StoredPart): string => `${kind}_${column}`;
let tables = 0;

/** The data of one table, and the SELECT that shows it. */
export class StoredTable {
  private readonly name = `table_${++tables}`;
  private readonly parts: StoredPart[] = [];
  private readonly dictionaries: Map<string, number>[] = [];
  private readonly timeBase: bigint;
  private columns: readonly Column[] = [];
  private filled: boolean[] = [];
  private appender: DuckDBAppender | undefined;
  private appendParts: ReturnType<typeof partAppender> | undefined;

  constructor(
    private readonly connection: DuckDBConnection,
    private readonly origin: bigint,
  ) {
    this.timeBase = origin > LARGEST_BASE ? 0n : origin;
  }

  async append({ length, columns, cells }: Batch): Promise<void> {
    this.columns = columns;
    this.filled = cells.map(Boolean);
    const given = cells.map((own, at) =>
      own ? partsOf(columns[at].type, own, this.timeBase, (this.dictionaries[at] ??= new Map())) : {},
    );
    const added = given
      .flatMap((parts, column) => (Object.keys(parts) as PartKind[]).map((kind) => ({ column, kind })))
      .filter(({ column, kind }) => !this.parts.some((part) => part.column === column && part.kind === kind));
    if (added.length > 0) await this.addParts(added);
    this.appendParts?.(
      this.parts.map(({ column, kind }) => given[column][kind]),
      length,
    );
  }

  /** Ends the filling. `plain` keeps to types that every reader of Parquet knows. */
  async select(plain: boolean): Promise<string> {
    this.closeAppender();
    for (const [column, dictionary] of this.dictionaries.entries()) {
      if (!this.parts.some((part) => part.column === column && part.kind === 'code')) continue;
      const texts = listValue([...dictionary.keys()]);
      await this.connection.run(`SET VARIABLE ${this.name}_${column} = $1`, [texts], [LIST(VARCHAR)]);
    }
    const columns = this.columns.map(({ name }, at) => `${this.expression(at, plain)} AS ${quotedName(name)}`);
    return `SELECT ${columns.join(', ')} FROM ${STORAGE}.${this.name}`;
  }

  async drop(): Promise<void> {
    this.appender?.clear();
    this.closeAppender();
    await this.connection.run(`DROP TABLE IF EXISTS ${STORAGE}.${this.name}`);
  }

  private expression(column: number, plain: boolean): string {
    const { type } = this.columns[column];
    // DuckDB drops this from a query that does not need it. One that does is run again with all columns.
    if (!this.filled[column]) return `error(${quotedText(UNFILLED)})::${type === 'text' ? 'VARCHAR' : 'BIGINT'}`;
    const parts = this.parts.filter((part) => part.column === column);
    const has = (kind: PartKind): boolean => parts.some((part) => part.kind === kind);
    const wide = plain ? 'DECIMAL(20, 0)' : 'HUGEINT';
    if (type === 'time' && this.timeBase !== this.origin)
      return `(${partName(parts[0])}::HUGEINT + ${this.origin})::${wide}`;
    const narrowest =
      has('code') || has('text') ? 'VARCHAR' : has('real') ? 'DOUBLE' : has('unsigned') ? wide : 'BIGINT';
    // Arithmetic on a VARIANT would round a fraction without a word, while on text it asks for a cast.
    const shown = type !== 'any' ? narrowest : plain || has('real') ? 'VARCHAR' : 'VARIANT';
    const values = parts.map((part) =>
      part.kind === 'code' ? `(getvariable('${this.name}_${column}')[${partName(part)}])` : partName(part),
    );
    if (values.length <= 1) return `${values[0] ?? 'NULL'}::${shown}`;
    return `coalesce(${values.map((value) => `${value}::${shown}`).join(', ')})`;
  }

  private async addParts(added: StoredPart[]): Promise<void> {
    this.closeAppender();
    const table = `${STORAGE}.${this.name}`;
    const definitions = added.map((part) => `${partName(part)} ${PART_TYPES[part.kind]}`);
    if (this.parts.length === 0) await this.connection.run(`CREATE TABLE ${table} (${definitions.join(', ')})`);
    else for (const one of definitions) await this.connection.run(`ALTER TABLE ${table} ADD COLUMN ${one}`);
    this.parts.push(...added);
    this.appender = await this.connection.createAppender(this.name, STORAGE);
    this.appendParts = partAppender(this.appender);
  }

  private closeAppender(): void {
    const { appender } = this;
    this.appender = this.appendParts = undefined;
    appender?.closeSync();
  }
}
