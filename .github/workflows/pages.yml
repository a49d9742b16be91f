# Publishes the JupyterLite site, with the static pages in pages/. docs/classroom.md says how to
# switch it on.
name: pages

on: [push, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    if: >-
      github.event_name == 'workflow_dispatch' ||
      (vars.PUBLISH_COURSE == 'true' && github.ref_name == github.event.repository.default_branch)
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      EDITION: ${{ vars.NO_SOLUTIONS == 'true' && '--no-solutions' || '' }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python run.py lite site-lite ${EDITION:+"$EDITION"}
      - run: python run.py html site-lite/pages ${EDITION:+"$EDITION"}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site-lite

  deploy:
    needs: build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
