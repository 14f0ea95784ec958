// Text from a trace stays text wherever it is written.

/** Control characters, lone surrogates, what XML refuses, and the marks that turn the direction of what follows. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function spellOut(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return SHORT_ESCAPES[character] ?? (code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code}`);
}

/** One line that is safe for a terminal or a label: what cannot be printed is spelled out, as `\x1b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut);
}

/** For the content of an XML element or attribute. */
export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export type Cell = string | number | bigint | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A plain negative number is no formula. */
function csvCell(cell: Cell, separator = ','): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const formula = /^(\s*[=+\-@]|[\t\r])/.test(cell) && !/^-\d+(\.\d+)?$/.test(cell);
  const text = formula ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, as some spreadsheets split on them.
  return /[";\t\r\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A record of RFC 4180, with its line end. */
export function csvLine(cells: readonly Cell[], separator = ','): string {
  return `${cells.map((cell) => csvCell(cell, separator)).join(separator)}\r\n`;
}
