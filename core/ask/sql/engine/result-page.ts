import {
  type DuckDBDataChunk,
  DuckDBDecimalValue,
  type DuckDBResult,
  DuckDBTypeId as Type,
  type DuckDBValueConverter,
  JsonDuckDBValueConverter,
} from '@duckdb/node-api';
import type { SqlColumn, SqlValue } from '../../../base/protocol/sql';
import { engineError, type ResultPage } from './contract';

const LARGEST_PAGE = 1 << 27;
const NUMERIC = new Set([
  ...[Type.TINYINT, Type.SMALLINT, Type.INTEGER, Type.BIGINT, Type.HUGEINT, Type.BIGNUM],
  ...[Type.UTINYINT, Type.USMALLINT, Type.UINTEGER, Type.UBIGINT, Type.UHUGEINT],
  ...[Type.FLOAT, Type.DOUBLE, Type.DECIMAL],
]);

export function resultColumns(result: DuckDBResult): SqlColumn[] {
  return result.columnNames().map((name, at) => ({ name, numeric: NUMERIC.has(result.columnTypeId(at)) }));
}

const integer = (value: bigint): SqlValue => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value));

/** As a number where that loses no digit. */
function decimal(value: DuckDBDecimalValue): SqlValue {
  if (value.scale === 0) return integer(value.value);
  const text = String(value);
  return text
    .replace(/\.?0*$/, '')
    .replace(/\D/g, '')
    .replace(/^0+/, '').length <= 15
    ? Number(text)
    : text;
}

export function resultPage(chunk: DuckDBDataChunk): ResultPage {
  let size = 0;
  const convert: DuckDBValueConverter<SqlValue> = (value, type) => {
    const converted =
      typeof value === 'bigint'
        ? integer(value)
        : value instanceof DuckDBDecimalValue
          ? decimal(value)
          : JsonDuckDBValueConverter(value, type, convert);
    size += typeof converted === 'string' ? 8 + converted.length : 8;
    if (size > LARGEST_PAGE) throw engineError('Refused', "The result's values are too large to be shown.");
    return converted;
  };
  return { rows: chunk.convertRows(convert), size };
}
