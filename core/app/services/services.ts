import { compareService } from './compare-service';
import { eventFileService } from './event-file-service';
import { exportService } from './export-service';
import { importService } from './import-service';
import { pluginService } from './plugin-service';
import { libraryService } from './library-service';
import { workspaceService } from './workspace-service';
import type { ServiceFactory } from '../session/host';

/** What every session offers its window, by name. */
export const SERVICES: Record<string, ServiceFactory> = {
  compare: compareService,
  eventFile: eventFileService,
  export: exportService,
  import: importService,
  library: libraryService,
  plugins: pluginService,
  workspace: workspaceService,
};

/** Worker queries that take a path, or whose answer is too large to send. A page reaches them only through a service. */
export const HOST_ONLY_QUERIES: ReadonlySet<string> = new Set(['digest', 'exportData']);
