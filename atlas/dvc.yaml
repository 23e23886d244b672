# The atlas. It has its own file, so that a plain `dvc repro` leaves it alone.
stages:
  build-atlas:
    cmd: crittables build tables/atlas.toml --out tables/atlas
    wdir: ..
    deps:
      - tables/atlas.toml
      - constraints.txt
      - pipeline/crittables/__init__.py
      - pipeline/crittables/_arguments.py
      - pipeline/crittables/_output.py
      - pipeline/crittables/_resources.py
      - pipeline/crittables/_text.py
      - pipeline/crittables/cli/tables.py
      - pipeline/crittables/crossing
      - pipeline/crittables/distributions
      - pipeline/crittables/dataset/axes.py
      - pipeline/crittables/dataset/build.py
      - pipeline/crittables/dataset/cluster.py
      - pipeline/crittables/dataset/compute.py
      - pipeline/crittables/dataset/guesses.py
      - pipeline/crittables/dataset/package.py
      - pipeline/crittables/dataset/schema.py
      - pipeline/crittables/dataset/shards.py
      - pipeline/crittables/dataset/spec.py
      - pipeline/crittables/dataset/store.py
      - pipeline/crittables/dataset/table.py
      - pipeline/crittables/dataset/workers.py
      - pipeline/crittables/dataset/writer.py
      - pipeline/crittables/inference/band_coverage.py
      - pipeline/crittables/inference/band_optimal.py
      - pipeline/crittables/inference/band_shapes.py
      - pipeline/crittables/inference/bands.py
    outs:
      - tables/atlas:
          cache: false
          persist: true

  verify-atlas:
    cmd: crittables verify tables/atlas --sample 2000 --report tables/atlas-verification.json
    wdir: ..
    deps:
      - tables/atlas
      - constraints.txt
      - pipeline/crittables/cli/tables.py
      - pipeline/crittables/dataset
      - pipeline/crittables/distributions
      - pipeline/crittables/papers
    outs:
      - tables/atlas-verification.json:
          cache: false

  publish-atlas:
    cmd: crittables publish tables/atlas --out site/atlas --verification tables/atlas-verification.json
    wdir: ..
    deps:
      - tables/atlas
      - tables/atlas-verification.json
      - constraints.txt
      - site/printed
      - site/static
      - site/templates
      - tables/LICENSE
      - tables/atlas.toml
      - tables/classic.toml
      - pipeline/crittables
    outs:
      - site/atlas:
          cache: false
          persist: true
