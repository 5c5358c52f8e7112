template:
  bootstrap: 5
  includes:
    # On a narrow screen, long lines wrap and do not run off the page.
    in_header: "<style>pre, pre code { white-space: pre-wrap; } pre code { overflow-wrap: anywhere; }</style>"

articles:
- title: Analyses
  navbar: ~
  contents: [getting-started, reporting, methods, effects, arms, curves, survival, transport, instruments,
    before-after, missing, sampling, models, learners, sensitivity]
- title: Other ways in
  navbar: ~
  contents: [glossary, other-software, java, paper-study]
- title: Look-up
  navbar: Look-up
  contents: [docs-troubleshooting, docs-upgrading, docs-coverage, docs-paper-study, docs-learners, docs-performance]
- title: Working on pelate
  contents: [docs-architecture, docs-bridge, docs-development]

reference:
- title: Estimate
  contents: [pelate, pel_published, pel_control, update.pelate]
- title: Topics
  contents: [pelate-estimators, pelate-formulas, pelate-arms, pelate-times, pelate-summaries, pelate-outcomes,
    pelate-curves, pelate-target, pelate-surveys, pelate-learners, pelate-future]
- title: Read the result
  contents: [pelate-fit, pelate-methods, pel_means, pel_contrast, pel_test, profile.pelate, predict.pelate, pel_replicates,
    pel_curve, pel_ratio, tidy.pelate, pelate-interop, print.pelate_table]
- title: Check it
  contents: [summary.pelate, plot.pelate, pel_balance, pel_check, pel_compare, plot.pelate_comparison, pel_sensitivity]
- title: Report it
  contents: [pel_report, pel_subgroups]
- title: Simulate
  contents: [pel_data, pel_study, plot.pelate_study]
- title: Java
  contents: [pel_java_info]
