import './shell/app/no-eval';
import '@fontsource-variable/inter/wght.css';
import './shared/theme/base.css';
import './shared/ui/ui.css';
import './shell/app/app.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app/app';
import { connect, useHost } from './shell/app/connection';
import { electronPlatform } from './shell/app/electron-platform';
import { isOutdated, reportError } from './shell/app/errors';
import type { Feature } from './shell/app/feature';
import { features } from './shell/app/features';
import { followSession } from './shell/app/follow-session';
import { platform, setPlatform } from './shell/app/platform';
import { usePreferences } from './shell/app/preferences';
import { keepViewOnChanges } from './shell/app/saved-view';
import { startCommands } from './shell/commands/command-table';
import { listenToKeys } from './shell/commands/keyboard';
import { browserPlatform } from './shell/serve/platform';
import { followTheme } from './shared/theme/theme';

const found = import.meta.glob<Feature>(['./**/feature.{ts,tsx}', '!./shell/app/*'], {
  eager: true,
  import: 'default',
});
features.push(...Object.values(found));

async function start(): Promise<void> {
  followTheme();
  setPlatform(window.wakeline ? electronPlatform(window.wakeline) : browserPlatform());
  const connected = new Promise((resolve) => platform().connect((channel) => void connect(channel).then(resolve)));
  // A canvas does not draw again when a font arrives.
  await Promise.all([connected, document.fonts.load('12px "Inter Variable"')]);
  usePreferences.setState(useHost.getState().preferences);
  startCommands();
  for (const feature of features) feature.start?.();
  listenToKeys();
  keepViewOnChanges();
  followSession();
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
}

window.addEventListener('unhandledrejection', (event) => {
  if (isOutdated(event.reason)) event.preventDefault();
  else reportError(event.reason);
});
void start();
