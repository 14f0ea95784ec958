const COPY = /(?:\.(?:isra|constprop|part|cold|llvm|lto_priv)(?:\.\d+)?)+$/;

/** A trace_printk is named after its function, of which the compiler may have made a copy such as `name.isra.0`. */
export function isCalled(name: string, wanted: string): boolean {
  return name === wanted || originalName(name) === wanted;
}

export function originalName(name: string): string {
  return name.includes('.') ? name.replace(COPY, '') : name;
}
