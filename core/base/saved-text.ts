/** The UTF-16 that a text's first four bytes show, by a mark or by the zeros beside ASCII. */
export function utf16Of(start: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  if (start.length < 4) return undefined;
  if (start[0] && !start[1] && start[2] && !start[3]) return 'utf-16le';
  return !start[0] && start[1] && !start[2] && start[3] ? 'utf-16be' : undefined;
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Of(bytes);
  if (wide !== undefined) return new TextDecoder(wide).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return text;
  return /[^\p{ASCII}\ufffd]/u.test(text) ? text : new TextDecoder('windows-1252').decode(bytes);
}

/** A small file as an editor saved it: UTF-8, UTF-16 or Western European, perhaps with a mark or DOS's Ctrl+Z. */
export function savedText(bytes: Uint8Array): string {
  const text = decode(bytes);
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}
