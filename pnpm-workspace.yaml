packages:
  - packages/*
  - benchmarks

# esbuild's binary arrives as an optional dependency, so its install script is not needed.
ignoredBuiltDependencies:
  - esbuild

updateNotifier: false
