// Loaded before one run of the built command, it keeps V8's code for what that run needed. See core/base/code-cache.ts.
const { writeFileSync } = require('node:fs');
const vm = require('node:vm');

const scripts = new Map();
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    if (options && 'cachedData' in options) scripts.set(options.filename, this);
  }
};
process.on('exit', () => {
  for (const [file, script] of scripts)
    writeFileSync(`${file}.${process.versions.v8}-${process.arch}.cache`, script.createCachedData());
});
