version: "2"
run:
  timeout: 10m
linters:
  default: standard
  enable: [bodyclose, errorlint, gocognit, misspell, nilerr, revive, rowserrcheck, unconvert, wastedassign]
  settings:
    gocognit:
      min-complexity: 35
    misspell:
      ignore-rules: [strat]
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
