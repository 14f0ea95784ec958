import { PluginSet } from '../core/build/plugin-host/plugin-set';
import { watchForHangs } from './hang-watch';
import { printWarnings } from './load-with-progress';
import { disabledPlugins } from './trace-options';

/** Loads the plugins without a trace, and writes their errors to standard error. */
export async function loadPlugins(pluginFolders: string[] | undefined): Promise<PluginSet> {
  const choice = { pluginFolders, disabledPlugins: await disabledPlugins() };
  const plugins = new PluginSet(choice, new Int32Array(new SharedArrayBuffer(8)));
  const stopWatching = watchForHangs(plugins);
  await plugins.load().finally(stopWatching);
  printWarnings(plugins.warnings());
  return plugins;
}
