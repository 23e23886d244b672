# The classic edition. Outputs persist, since DVC would otherwise delete the stored shards before a run.
stages:
  build:
    cmd: crittables build tables/classic.toml --out tables/classic
    deps:
      - tables/classic.toml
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
      - tables/classic:
          cache: false
          persist: true

  verify:
    cmd: crittables verify tables/classic --sample 2000 --report tables/classic-verification.json
    deps:
      - tables/classic
      - constraints.txt
      - pipeline/crittables/cli/tables.py
      - pipeline/crittables/dataset
      - pipeline/crittables/distributions
      - pipeline/crittables/papers
    outs:
      - tables/classic-verification.json:
          cache: false

  publish:
    cmd: crittables publish tables/classic --out site/public --verification tables/classic-verification.json
    deps:
      - tables/classic
      - tables/classic-verification.json
      - constraints.txt
      - site/printed
      - site/static
      - site/templates
      - tables/LICENSE
      - tables/atlas.toml
      - tables/classic.toml
      - pipeline/crittables
    outs:
      - site/public:
          cache: false
          persist: true
