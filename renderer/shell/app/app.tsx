import type { ReactElement } from 'react';
import { NativeMenus } from '../commands/native-menus';
import { PageMenus } from '../commands/page-menus';
import { StartScreen } from '../start/start-screen';
import { useDialog } from '../../shared/ui/dialog';
import { Toasts } from '../../shared/ui/toast';
import { BarItems } from './bar-items';
import { hasService, useSession } from './connection';
import { ErrorBoundary } from './error-boundary';
import { Toolbar } from './toolbar';
import { useTraceStore } from './trace-store';
import { Workbench } from './workbench';
import { ContextMenu } from '../commands/context-menu';

export function App(): ReactElement {
  const drawn = useTraceStore((state) => state.drawn);
  const { content: dialog, count: dialogs } = useDialog();
  const hasTrace = drawn !== undefined;
  const isBusy = useSession(
    ({ loading, shown }) => loading !== undefined || shown?.revision !== drawn?.revision || shown?.load !== drawn?.load,
  );
  return (
    <div className="app" data-state={isBusy ? 'loading' : hasTrace ? 'ready' : 'empty'}>
      <header>
        {hasService('desktop') ? <NativeMenus /> : <PageMenus />}
        {hasTrace && <Toolbar />}
        <BarItems kind="banners" />
      </header>
      <main className="pane">{hasTrace ? <Workbench key={drawn.opening} /> : <StartScreen />}</main>
      {hasTrace && (
        <footer className="status-bar">
          <BarItems kind="statusItems" />
        </footer>
      )}
      <ErrorBoundary key={dialogs}>{dialog}</ErrorBoundary>
      <ContextMenu />
      <Toasts />
    </div>
  );
}
