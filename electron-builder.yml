appId: app.wakeline
productName: Wakeline
directories:
  output: release
  buildResources: assets
icon: assets/icon.png
files:
  - dist
  - LICENSE
  - '!dist/.built'
  - '!dist/**/*.cache'
# Worker threads, the recorder under pkexec and users' editors all read these files, and need real paths.
asar: false
npmRebuild: false
publish: null
electronLanguages: [en-US, en]
fileAssociations:
  - ext: wakeline
    name: Wakeline workspace
    mimeType: application/x-wakeline-workspace
  - ext: ftrace
    name: ftrace text
    mimeType: text/x-ftrace
    role: Viewer
  - ext: pftrace
    name: Perfetto trace
    mimeType: application/x-perfetto-trace
    role: Viewer
  - ext: perfetto-trace
    name: Perfetto trace
    mimeType: application/x-perfetto-trace
    role: Viewer
linux:
  target: [AppImage, deb]
  executableName: wakeline
  category: Development;Profiling
  synopsis: Timechart viewer for Linux kernel traces
  maintainer: The Wakeline authors
  mimeTypes: [application/x-trace-dat, application/x-perf-data]
  desktop:
    entry:
      GenericName: Kernel Trace Viewer
      Keywords: ftrace;perf;trace;latency;scheduler;timechart;
appImage:
  # The default is --no-sandbox.
  executableArgs: []
deb:
  # Tells trace.dat and perf.data by their content, as `.dat` and `.data` are not ours to claim.
  fpm: ['assets/trace-types.xml=/usr/share/mime/packages/wakeline-traces.xml']
mac:
  target: dmg
  category: public.app-category.developer-tools
  fileAssociations:
    - ext: [dat, data]
      name: Kernel trace
      role: Viewer
      rank: Alternate
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
