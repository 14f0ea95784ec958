import { expect, test } from 'vitest';
import { drawn, line, loadText } from '../../testing/load-text';

const spansOf = async (...events: string[]) =>
  drawn(await loadText(events.map((event, at) => line(10 * at, 0, 'app-7', event)).join('')), 'probes');

test("the kernel's text names the caller first, and calls nest", async () => {
  expect(
    await spansOf(
      'a: (vfs_read+0x4/0x320) count=1',
      'b: (ext4_read+0x0/0x40 [ext4])',
      'only: (schedule+0x0/0xd0)',
      'b_ret: (vfs_read+0x1f1/0x320 <- ext4_read [ext4]) ret=0x1',
      'a_ret: (ksys_read+0x6d/0xf0 <- vfs_read) ret=0x1',
      'a_ret: (ksys_read+0x6d/0xf0 <- vfs_read) ret=0x1',
    ),
  ).toEqual(['0-40 vfs_read', ' 10-30 ext4_read']);
});

test("the event's own format names the function first, and a uprobe's text has addresses", async () => {
  expect(await spansOf('rd: (ffffffff81234560)', 'rd__return: (ffffffff81234560 <- ffffffff81234999)')).toEqual([
    '0-10 rd',
  ]);
  expect(await spansOf('main: (0x401136)', 'main_ret: (0x7f00aa29d90 <- 0x401136)')).toEqual(['0-10 main']);
});
