/**
 * Node 18 aborts the process if a busy worker is terminated just after one of its own threads has ended. So there a
 * thread waits to be ended.
 */
export function outliveWork(): void {
  if (process.versions.node.startsWith('18.')) setInterval(() => {}, 2 ** 30);
}
