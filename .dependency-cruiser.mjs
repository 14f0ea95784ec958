// Who may import whom. docs/architecture.md gives the reasons.
const LAYERS = ['base', 'draw', 'read', 'build', 'ask', 'record', 'app'];
/** The parts of core that need neither Node nor a DOM, so that the window can share them. */
const PURE = '^core/(draw|base/(protocol|plugin-api|display|sorting))/';

const refuse = (name, from, to) => ({ name, severity: 'error', from, to });
const layers = (names) => ({ path: `^core/(${names.join('|')})/` });
const packages = (names) => ({ path: `(^|/)node_modules/(@types/)?(${names})/` });
const NODE = { dependencyTypes: ['core'] };

export default {
  forbidden: [
    refuse('no-circles', {}, { circular: true }),
    refuse('no-unknown-imports', {}, { couldNotResolve: true, pathNot: '^wakeline/plugin$' }),
    refuse('core-is-in-layers', { path: '^core/', pathNot: layers(LAYERS).path }, {}),
    ...LAYERS.slice(0, -1).map((layer, at) =>
      refuse(`${layer}-imports-only-earlier-layers`, layers([layer]), layers(LAYERS.slice(at + 1))),
    ),
    refuse('record-needs-only-base-and-read', layers(['record']), layers(['draw', 'build', 'ask'])),
    refuse('services-are-in-app', { path: '-service\\.ts$', pathNot: '^(core/app|renderer)/' }, {}),
    refuse('core-knows-no-host', { path: '^core/' }, { path: '^(electron|cli|renderer|plugins)/' }),
    refuse(
      'hosts-stay-apart',
      { path: '^(electron|cli|renderer)/' },
      { path: '^(electron|cli|renderer|plugins)/', pathNot: '^$1/' },
    ),
    refuse('source-needs-no-tests', {}, { path: '^(e2e|testing|scripts)/' }),
    refuse('pure-imports-only-pure', { path: `${PURE}|^renderer/` }, { path: '^core/', pathNot: PURE }),
    refuse('pure-has-no-node', { path: `${PURE}|^renderer/` }, NODE),
    refuse(
      'plugins-use-only-the-public-types',
      { path: '^plugins/' },
      { pathNot: '^core/base/plugin-api/plugin\\.d\\.ts$' },
    ),
    refuse('only-electron-uses-electron', { pathNot: '^electron/' }, packages('electron')),
    refuse('only-the-window-uses-react', { pathNot: '^renderer/' }, packages('react|react-dom|zustand')),
  ],
  options: {
    exclude: '\\.test\\.tsx?$',
    doNotFollow: 'node_modules',
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
    tsPreCompilationDeps: true,
  },
};
