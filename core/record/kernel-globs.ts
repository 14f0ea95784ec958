/** A string for the kernel's filters that matches any text with `part` in it. They have no way to write a quote. */
export function containing(part: string): string {
  return `"*${part.replace(/[*?[]/g, '[$&]').replace(/["\\\n]/g, '?')}*"`;
}

const MOST_NAMES = 8;
const PLAIN_NAME = /^(\^?)([\w :/,=@%-]{1,15})(\$?)$/;

/**
 * A filter in the kernel's language that passes at least the names that the regular expression matches, in any
 * case. It only spares the kernel work, so there is none for an expression that is more than a list of names.
 */
export function nameFilter(field: string, pattern: string | undefined): string | undefined {
  const names = pattern?.split('|').map((name) => PLAIN_NAME.exec(name));
  if (!names || names.length > MOST_NAMES || names.includes(null)) return undefined;
  const tests = names.map((parts) => {
    const [, start, name, end] = parts!;
    // The kernel takes a string that begins with a digit as plain text, so that too goes in brackets.
    const anyCase = name.replace(/[a-z\d]/gi, (each) => `[${each.toLowerCase()}${each.toUpperCase()}]`);
    return `${field} ~ "${start ? '' : '*'}${anyCase}${end ? '' : '*'}"`;
  });
  return `(${tests.join(' || ')})`;
}
