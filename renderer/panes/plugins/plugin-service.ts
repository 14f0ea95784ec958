import type { PluginService } from '../../../core/base/protocol/plugins';
import type { Remote } from '../../../core/base/protocol/queries';
import { service } from '../../shell/app/connection';

export const pluginService: Remote<PluginService> = service<PluginService>('plugins');
