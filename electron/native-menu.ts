import { BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuEntry, MenuModel } from '../core/base/protocol/app';

const IS_MAC = process.platform === 'darwin';

/** A Mac has one menu for all windows, which follows the focus. */
const menus = new WeakMap<BrowserWindow, Menu>();

function acceleratorOf(key: string | undefined): string | undefined {
  // A Mac's menu takes its keys whatever `registerAccelerator` says, and would take plain letters from text fields.
  if (key === undefined || (IS_MAC && !key.includes('Ctrl+'))) return undefined;
  return key
    .replace('Ctrl+', 'CmdOrCtrl+')
    .replace('Arrow', '')
    .replace(/(^|\+)\+$/, '$1Plus');
}

function itemOf(entry: MenuEntry, choose: (id: string) => void): MenuItemConstructorOptions {
  const { id, enabled, checked, children } = entry;
  const label = entry.label.replaceAll('&', '&&');
  if (children) return { id, label, enabled, submenu: children.map((child) => itemOf(child, choose)) };
  return {
    id,
    label,
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    accelerator: acceleratorOf(entry.key),
    // The page handles keys, as only it knows where the focus is.
    registerAccelerator: false,
    click(item) {
      // Electron has turned the tick over, but it is the page that decides.
      if (checked !== undefined) item.checked = checked;
      choose(id);
    },
  };
}

export function setMenus(window: BrowserWindow, models: MenuModel[], choose: (id: string) => void): void {
  const template: MenuItemConstructorOptions[] = models.map(({ name, sections }) => ({
    label: `&${name}`,
    submenu: sections
      .flatMap((section) => [{ type: 'separator' } as const, ...section.map((entry) => itemOf(entry, choose))])
      .slice(1),
  }));
  if (IS_MAC) {
    template.splice(0, 1, { role: 'appMenu' }, template[0], { role: 'editMenu' });
    template.splice(-1, 0, { role: 'windowMenu' });
  }
  const menu = Menu.buildFromTemplate(template);
  menus.set(window, menu);
  if (!IS_MAC && BrowserWindow.getAllWindows().length > 1) window.setMenu(menu);
  else if (!IS_MAC || window.isFocused()) Menu.setApplicationMenu(menu);
}

export function followFocus(window: BrowserWindow): void {
  if (IS_MAC) window.on('focus', () => Menu.setApplicationMenu(menus.get(window) ?? null));
}
