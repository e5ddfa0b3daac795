packages:
  - packages/*
  - benchmarks

# esbuild's binary arrives as an optional dependency, so its install script is not needed.
ignoredBuiltDependencies:
  - esbuild

updateNotifier: false

# pnpm would otherwise take `silent` from .npmrc and hide its errors.
loglevel: info
