import { create } from 'zustand';
import { UPLOAD_PATH } from '../../../core/base/protocol/serve';

interface Upload {
  name: string;
  /** From 0 to 1. */
  sent: number;
  cancel(): void;
}

export const useUpload = create<{ upload?: Upload }>(() => ({}));

/** Gives the file's path on the server, or nothing if the user cancelled. `fetch` would tell of no progress. */
function uploadFile(file: File): Promise<string | undefined> {
  const request = new XMLHttpRequest();
  const show = (sent: number): void =>
    useUpload.setState({ upload: { name: file.name, sent, cancel: () => request.abort() } });
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => reject(new Error(`Could not upload ${file.name}: ${cause}`));
    request.upload.onprogress = ({ loaded, total }) => show(loaded / (total || 1));
    request.onload = () => (request.status === 200 ? resolve(request.responseText) : fail(request.responseText));
    request.onerror = () => fail('it cannot be read, or the connection was lost.');
    request.onabort = () => resolve(undefined);
    request.open('POST', `${UPLOAD_PATH}?${new URLSearchParams({ name: file.name })}`);
    request.send(file);
    show(0);
  });
}

export async function uploadFiles(files: File[]): Promise<string[]> {
  const paths: string[] = [];
  try {
    for (const file of files) {
      const path = await uploadFile(file);
      if (path === undefined) return [];
      paths.push(path);
    }
    return paths;
  } finally {
    useUpload.setState({ upload: undefined });
  }
}
