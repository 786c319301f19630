version: "2"

run:
  build-tags: [man]

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - misspell
    - nilerr
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        nothing-internal-points-up:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          allow: [example.com/f2rp/internal/, example.com/f2rp/shop$]
          deny: [{ pkg: example.com/f2rp, desc: "internal/ imports nothing of ours but itself and shop" }]
        the-problem-has-no-words:
          files: ["${base-path}/internal/problem/sim/**", "${base-path}/native/internal/**", "!$test"]
          deny: [{ pkg: example.com/f2rp/internal/text, desc: "the simulator and the engine return facts" }]
    errcheck:
      # These write to a buffer, which keeps its first error for Flush.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 30
  exclusions:
    generated: strict
    presets: [std-error-handling]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [example.com/f2rp]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
