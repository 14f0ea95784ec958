import type { Stats } from 'node:fs';
import { posix } from 'node:path';
import { unlessDamaged } from '../input/byte-cursor';
import { ElfFile, type Segment, stringAt } from './elf-file';
import { DYNSYM, elfFunctions, elfStubs, SYMTAB } from './elf-functions';
import { moduleName } from './frames';
import type { FunctionTable } from './function-table';
import type { Place } from './symbol-files';
import type { Symbols } from './symbols';

const PAGE_SIZES = [1 << 12, 1 << 14, 1 << 16];
const DEBUG_FOLDER = '/usr/lib/debug';

/** A part of a file in a process's memory. */
export interface MappedPart {
  readonly start: number;
  readonly size: number;
  /** Where in the file it begins. */
  readonly offset: number;
}

/** What a recording says of a program or a library. */
export interface RecordedFile {
  readonly path: string;
  readonly buildId: string | undefined;
  readonly inode: number | undefined;
  readonly parts: MappedPart[];
}

/** The mangled name of the function at an address in a part of the file. */
export type FunctionFinder = (address: number, part: MappedPart) => string | undefined;

/** The build ids of old recordings are padded with zeros, or cut, to 20 bytes. */
export const sameBuild = (a: string, b: string): boolean =>
  a.padEnd(40, '0').slice(0, 40) === b.padEnd(40, '0').slice(0, 40);

/** Finds the file that was recorded, and its separate debug file. Undefined if there is neither. */
export function programSymbols(file: RecordedFile, symbols: Symbols): FunctionFinder | undefined {
  const found = new ProgramSearch(file, symbols);
  found.search();
  const { code, tables } = found;
  if (code === undefined) return undefined;
  return (address, part) => {
    const linked = linkedAddress(code, address, part);
    return tables.reduce<string | undefined>((name, table) => name ?? table.nameAt(linked), undefined);
  };
}

/** The address that the file's own tables use, wherever it was loaded. NaN if it is in none of the file's code. */
function linkedAddress(code: Segment[], address: number, part: MappedPart): number {
  const offset = address - part.start + part.offset;
  for (const segment of code) {
    if (offset >= segment.offset && offset < segment.offset + segment.fileSize && isWhole(segment)) {
      return offset - segment.offset + segment.address;
    }
    // A separate debug file has lost the offsets, so only a mapping of a whole segment can be placed.
    const page = isWhole(segment) ? undefined : PAGE_SIZES.find((size) => pagesOf(segment, size) === part.size);
    if (page) return address - part.start + segment.address - (segment.address % page);
  }
  return NaN;
}

const isWhole = ({ fileSize, size }: Segment): boolean => fileSize >= size;

const pagesOf = ({ address, size }: Segment, page: number): number =>
  Math.ceil(((address % page) + size) / page) * page;

/** Whether a loader would map the segment so. It maps a file's first segment with room for all the others. */
const isMappingOf = (segment: Segment, { offset, size }: MappedPart): boolean =>
  PAGE_SIZES.some(
    (page) =>
      offset === segment.offset - (segment.offset % page) &&
      (offset === 0 ? size >= pagesOf(segment, page) : size === pagesOf(segment, page)),
  );

class ProgramSearch {
  code: Segment[] | undefined;
  /** The best first. */
  readonly tables: FunctionTable[] = [];
  private readonly module: string;
  private buildId: string | undefined;
  private debugName: string | undefined;
  private hasAllNames = false;
  private trouble = 'not found';

  constructor(
    private readonly file: RecordedFile,
    private readonly symbols: Symbols,
  ) {
    this.module = moduleName(file.path);
    this.buildId = file.buildId;
  }

  search(): void {
    const { files } = this.symbols;
    const path = this.file.path.replace(/ \(deleted\)$/, '');
    const { dir, base } = posix.parse(path);
    const cached = (...names: string[]): Place[] =>
      names.flatMap((name) => (this.buildId ? files.cached(this.buildId, name) : []));
    const beside = this.buildId ? files.places(`/${base}`).filter(({ given }) => given) : [];
    [...files.places(path), ...beside, ...cached('elf', 'vdso', '')].some((place) => this.take(place));

    const { buildId, debugName = `${base}.debug` } = this;
    // Only a build id ties a debug file to its program.
    if (buildId && !this.hasAllNames) {
      const paths = [
        `${DEBUG_FOLDER}/.build-id/${buildId.slice(0, 2)}/${buildId.slice(2)}.debug`,
        ...[dir, `${dir}/.debug`, DEBUG_FOLDER + dir].map((folder) => `${folder}/${debugName}`),
        DEBUG_FOLDER + path,
      ];
      const places = [...cached('debug', 'elf'), ...paths.flatMap((debugPath) => files.places(debugPath))];
      places.some((place) => this.take(place) && this.hasAllNames);
    }
    if (!this.hasAllNames) this.symbols.troubles.set(this.module, this.code ? 'stripped' : this.trouble);
  }

  /** Says whether the file there is the right one. */
  private take(place: Place): boolean {
    const taken = this.symbols.files.read(place, (bytes, stats) =>
      unlessDamaged(
        () => {
          const elf = new ElfFile(bytes);
          if (!this.isRight(elf, place, stats)) return this.refuse(this.buildId ? 'another build' : 'no build id');
          this.readTables(elf);
          return true;
        },
        (why) => this.refuse(`unreadable, as ${why}`),
      ),
    );
    return taken === true;
  }

  private refuse(why: string): false {
    this.trouble = why;
    return false;
  }

  private isRight(elf: ElfFile, place: Place, stats: Stats): boolean {
    const { file, symbols } = this;
    if (this.buildId) return elf.buildId !== undefined && sameBuild(elf.buildId, this.buildId);
    if (place.given) return true;
    // perf saves no ids to a pipe, nor for files that are only ever callers. A rebuilt file may get the old one's inode.
    const fits = elf.code.some((segment) => file.parts.some((part) => isMappingOf(segment, part)));
    return stats.ino === file.inode && fits && !symbols.isNewerThanTrace(stats);
  }

  private readTables(elf: ElfFile): void {
    const all = elfFunctions(elf, SYMTAB);
    if (!this.code) this.tables.push(elfFunctions(elf, DYNSYM), elfStubs(elf));
    this.tables.unshift(all);
    this.hasAllNames = all.size > 0;
    this.code ??= elf.code;
    this.buildId ??= elf.buildId;
    this.debugName ??= posix.basename(stringAt(elf.contents(elf.section('.gnu_debuglink')), 0)) || undefined;
  }
}
