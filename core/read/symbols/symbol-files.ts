// A trace names files, and a trace is not to be trusted. All that is read for their symbols is opened here.
import { closeSync, constants, fstatSync, openSync, realpathSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, posix, sep } from 'node:path';
import type { SymbolOptions } from '../../base/protocol/trace';
import type { Bytes } from '../input/byte-source';
import { readPlace } from '../input/file-source';

/** Their files look regular, but reading one may block or act on a device. */
const KERNELS_FOLDERS = /^\/(proc|sys)\//;

export interface Place {
  readonly path: string;
  /** Whether it is under the folder that the user gave. */
  readonly given: boolean;
}

export class SymbolFiles {
  constructor(private readonly options: SymbolOptions) {}

  /** Whether files other than the given ones may be read. */
  get searchesMachine(): boolean {
    return !this.options.givenOnly;
  }

  /** Where a path of the traced machine may be: under the given folder, and as it is. */
  places(path: string): Place[] {
    if (!path.startsWith('/') || /[\\\0]/.test(path)) return [];
    const [plain, { symfs }] = [posix.normalize(path), this.options];
    return [
      ...(symfs === undefined ? [] : [{ path: join(symfs, plain), given: true }]),
      ...(this.searchesMachine ? [{ path: plain, given: false }] : []),
    ];
  }

  /** Where `perf record` and `perf archive` keep a file of that build. */
  cached(buildId: string, name: string): Place[] {
    const entry = `.build-id/${buildId.slice(0, 2)}/${buildId.slice(2)}${name && `/${name}`}`;
    const own = join(process.env.PERF_BUILDID_DIR || join(homedir(), '.debug'), entry);
    const given = this.places(`/.debug/${entry}`).filter((place) => place.given);
    return this.searchesMachine ? [...given, { path: own, given: false }] : given;
  }

  /** Lends a regular file to `use`. Undefined if there is none that may be read. */
  read<Result>(place: Place, use: (bytes: Bytes, stats: Stats) => Result): Result | undefined {
    let fd: number | undefined;
    try {
      const path = realpathSync(place.path);
      if (KERNELS_FOLDERS.test(path) || !this.mayRead(path) || !statSync(path).isFile()) return undefined;
      fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
      const [stats, file] = [fstatSync(fd), { fd, start: 0 }];
      if (!stats.isFile()) return undefined;
      return use({ size: stats.size, read: (target, at) => readPlace(file, stats.size, target, at) }, stats);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
      return undefined;
    } finally {
      if (fd !== undefined) closeSync(fd);
    }
  }

  private mayRead(realPath: string): boolean {
    const { symfs } = this.options;
    return this.searchesMachine || (symfs !== undefined && realPath.startsWith(join(realpathSync(symfs), sep)));
  }
}
