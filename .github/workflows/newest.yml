# A hub, Colab and `pip install` take newer versions than ours. Hear of a break before they do.
# This is not in test.yml, since GitHub switches off the whole of a scheduled workflow once a public
# repository has been idle for 60 days.
name: newest

on:
  workflow_dispatch:
  schedule:
    - cron: "17 4 * * 1" # every Monday

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    env:
      FREETRANS_REQUIRE_BROWSER: "1"
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
      - run: python run.py pin
      - run: git diff constraints.txt
      - run: python run.py test
      - run: python run.py lint
