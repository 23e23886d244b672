# Publishes the site from main. In the repository's settings, set Pages to "GitHub Actions".
name: Publish the tables

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

# A newer run cancels an older one, which could otherwise finish later and put an older site in place.
concurrency:
  group: pages
  cancel-in-progress: true

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: {{ "${{ steps.deployment.outputs.page_url }}" }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: |
          {{ install }}
      - run: dvc repro build
      - id: pages
        uses: actions/configure-pages@v6
      - run: crittables publish tables --out site --url "$SITE_URL"
        env:
          SITE_URL: {{ "${{ steps.pages.outputs.base_url }}" }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v5
