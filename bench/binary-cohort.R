# How well CR3 serves a binary cohort, by mixed model and by GEE, for docs/cohorts.md.

library(ctwedge)

cat("| Clusters | IAC | Mixed: SE over SD | Coverage | GEE: SE over SD | Coverage |\n")
for (case in list(c(12, 0.2), c(12, 0.4), c(32, 0.05), c(32, 0.2), c(32, 0.4))) {
  scenario <- sw_scenario(
    sw_design(case[1], 5),
    family = "binomial", baseline = 0.4, effect = -0.5, size = 12, cluster_sd = 0.3, iac = case[2], churn = 0.25,
    correlation = "exch"
  )
  cells <- vapply(c("mixed", "gee"), function(approach) {
    analysis <- sw_analysis(correlation = "exch", approach = approach, vcov = "CR3")
    found <- summary(suppressWarnings(sw_study(scenario, analysis, 2000, seed = 2)))
    sprintf("%.2f | %.1f", found$se / found$sd, 100 * found$coverage)
  }, "")
  cat("|", case[1], "|", case[2], "|", cells[1], "|", cells[2], "|\n")
}
