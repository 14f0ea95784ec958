import { printable } from '../core/base/display/escape';
import type { PluginSet } from '../core/build/plugin-host/plugin-set';
import { catchStrayErrors } from '../core/build/plugin-host/stray-errors';

/** Such an error may come after the trace's warnings have been written, so it is written at once. */
export function warnOfStrayErrors(plugins: PluginSet): void {
  catchStrayErrors(plugins, ({ source }, error) => {
    process.stderr.write(`${printable(`warning: ${source.file}: ${String(error).split('\n')[0]}`)}\n`);
  });
}
