import * as z from 'zod';
import { StoredFormat } from './stored-format';

// Loose, so that what a later release adds to version 1 survives a run of this one.
const schema = z.looseObject({
  /** By `PluginStatus.id`. */
  disabledPlugins: z.array(z.string()).default([]),
  /** The window's own, such as its theme. */
  preferences: z.record(z.string(), z.unknown()).default({}),
  window: z.looseObject({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() }).optional(),
});

export type Settings = z.infer<typeof schema>;

export const SETTINGS_FORMAT: StoredFormat<Settings> = new StoredFormat('settings', 1, schema);

export const defaultSettings = (): Settings => schema.parse({});
