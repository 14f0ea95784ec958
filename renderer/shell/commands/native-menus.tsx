import { useEffect } from 'react';
import { onServiceEvent } from '../app/connection';
import { desktop } from '../app/electron-platform';
import { chooseFromMenu, useMenus } from './menu-model';

/** Keeps Electron's menus in step with the commands. */
export function NativeMenus(): null {
  const menus = useMenus();
  useEffect(() => void desktop.setMenus(menus), [menus]);
  useEffect(() => onServiceEvent('desktop', chooseFromMenu), []);
  return null;
}
