# `dvc repro` runs the stages whose inputs have changed.
# Outputs persist, since DVC would otherwise delete the cells that are already computed.
stages:
  build:
    cmd: crittables build spec.toml --out tables
    deps:
      - spec.toml
    outs:
      - tables:
          cache: false
          persist: true

  # This proves every cell again before it writes the site.
  publish:
    cmd: crittables publish tables --out site
    deps:
      - tables
    outs:
      - site:
          cache: false
          persist: true
