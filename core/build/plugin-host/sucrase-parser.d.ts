declare module 'sucrase/dist/parser/index.js' {
  export interface Token {
    start: number;
    end: number;
    isType: boolean;
    scopeDepth: number;
    /** For `export`, the token after its statement; for `=`, the one after its value. */
    rhsEndIndex: number | null;
  }

  export function parse(source: string, jsx: boolean, typeScript: boolean, flow: boolean): { tokens: Token[] };
}
