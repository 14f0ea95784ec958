import type { LoadedPlugin } from './loaded-plugin';
import type { PluginSet } from './plugin-set';

/**
 * Keeps this thread alive through an error from a plugin's promise or timer, which no handler's caller can catch.
 * Any other error ends it as usual.
 */
export function catchStrayErrors(set: PluginSet, caught: (plugin: LoadedPlugin, error: unknown) => void): void {
  const own = set.plugins.filter(({ source }) => !source.builtin && source.enabled);
  if (own.length === 0) return;
  const take = (error: unknown, rejected: boolean): void => {
    const stack = String((error as Error | undefined)?.stack);
    // The stack of a failed file operation has no frame of its caller, but Wakeline leaves no promise unhandled.
    const plugin = own.find(({ source }) => stack.includes(source.file)) ?? (rejected && own.length === 1 && own[0]);
    if (!plugin) throw error;
    caught(plugin, error);
  };
  process.on('unhandledRejection', (error) => take(error, true));
  process.on('uncaughtException', (error) => take(error, false));
}
