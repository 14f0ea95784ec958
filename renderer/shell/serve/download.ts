import type { Download } from '../../../core/base/protocol/serve';

/** Long enough for a browser to ask where the file should go. */
const KEEP_BLOB_MS = 600_000;

export function download({ address, name }: Download): void {
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
}

export async function downloadBlob(name: string, data: Blob): Promise<string> {
  const address = URL.createObjectURL(data);
  download({ address, name });
  setTimeout(() => URL.revokeObjectURL(address), KEEP_BLOB_MS);
  return name;
}
