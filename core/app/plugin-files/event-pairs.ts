const BEGINS = ['begin', 'start', 'entry', 'enter'];
const ENDS = ['end', 'stop', 'exit', 'done', 'finish', 'complete'];

/** The names that the other end of this event could have: `dma_end` for `dma_begin`, and the other way round. */
export function partnerNames(event: string): { name: string; ends: boolean }[] {
  const words = event.split('_');
  return words.flatMap((word, at) => {
    const ends = BEGINS.includes(word);
    const others = ends ? ENDS : ENDS.includes(word) ? BEGINS : [];
    return others.map((other) => ({ name: [...words.slice(0, at), other, ...words.slice(at + 1)].join('_'), ends }));
  });
}

/** What two names have in common: `dma` for `dma_begin` and `dma_end`. */
export function sharedName(begin: string, end: string): string {
  const endWords = end.split('_');
  const shared = begin.split('_').filter((word, at) => word === endWords[at]);
  return shared.join('_') || begin;
}
