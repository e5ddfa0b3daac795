packages:
  - packages/*
  - benchmarks
  - docs/examples

# esbuild's binary arrives as an optional dependency, so its install script is not needed.
ignoredBuiltDependencies:
  - esbuild
  # It needs a compiler. Only one example uses it, and .ci/run builds it.
  - better-sqlite3

# It is built from source, so what would download a binary is not needed.
overrides:
  better-sqlite3>prebuild-install: '-'

updateNotifier: false

# pnpm would otherwise take `silent` from .npmrc and hide its errors.
loglevel: info
