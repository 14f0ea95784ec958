import type { Profile } from '../settings/profile';

/** Switches a plugin on or off for all traces, by its `PluginStatus.id`. */
export function switchPlugin(profile: Profile, id: string, enabled: boolean): void {
  const others = profile.settings.disabledPlugins.filter((disabled) => disabled !== id);
  profile.updateSettings({ disabledPlugins: enabled ? others : [...others, id] });
}
