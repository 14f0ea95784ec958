import { InputError } from '../../read/input/input-error';
import { findPlugins } from '../../build/plugin-host/find-plugins';
import type { PluginService } from '../../base/protocol/plugins';
import type { ServiceContext } from '../session/host';
import { pluginsFolder } from '../../base/user-folders';
import { createPlugin, prepareFolder } from '../plugin-files/create-plugin';
import { PluginWatcher } from '../plugin-files/plugin-watcher';
import { switchPlugin } from '../plugin-files/switch-plugin';

/** Reloads the session's trace when a plugin changes, and lets its window switch and write plugins. */
export function pluginService({ host, session, queries, onDispose }: ServiceContext): PluginService {
  const watcher = new PluginWatcher([pluginsFolder(), ...host.pluginFolders], () => session.reload());
  onDispose(() => watcher.close());

  function writableFolder(): string {
    if (host.mayWritePlugins) return pluginsFolder();
    throw new InputError('A page cannot write plugins; run `wakeline plugins new NAME` where the server runs.');
  }

  return {
    setEnabled(id, enabled) {
      if (!findPlugins(host).some((plugin) => plugin.id === id)) throw new InputError(`There is no plugin ${id}.`);
      switchPlugin(host.profile, id, enabled);
    },
    async create(name, event) {
      const folder = writableFolder();
      return createPlugin(folder, String(name), event === undefined ? undefined : await queries().pluginSubject(event));
    },
    async openInEditor(file) {
      writableFolder();
      // The desktop would run some files, so it is given only sources that a plugin's error names.
      const { plugins } = await queries().info();
      const isNamed = plugins.some(({ builtin, errors }) => !builtin && errors.some((fault) => fault.file === file));
      if (!isNamed || !/\.[cm]?[jt]s$/.test(file))
        throw new InputError(`${file} is not the source of a plugin's error.`);
      await host.openInEditor?.(file);
    },
    async openFolder() {
      const folder = writableFolder();
      await prepareFolder(folder);
      await host.openPath?.(folder);
    },
  };
}
