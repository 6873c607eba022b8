packages:
  - packages/*
  - apps/*
  - examples/*

# All three ship their binaries as packages, so nothing needs to run at install.
ignoredBuiltDependencies:
  - classic-level
  - esbuild
  - msgpackr-extract
