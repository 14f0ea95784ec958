import type { Platform } from '../app/platform';
import { chooseFiles } from './choose-files';
import { downloadBlob } from './download';
import { keepConnected } from './socket';
import { uploadFiles } from './upload';

export function browserPlatform(): Platform {
  return { kind: 'browser', connect: keepConnected, chooseFiles, pathsOf: uploadFiles, saveFile: downloadBlob };
}
