# How well CR3 and the jackknife serve a binary cohort, for docs/evidence-inference.md.

library(ctwedge)

analyses <- list(
  sw_analysis(correlation = "exch", vcov = c("CR3", "jackknife")),
  sw_analysis(correlation = "exch", approach = "gee", vcov = "CR3")
)
cat("| Clusters | IAC | Mixed, CR3: SE over SD | Coverage | Mixed, jackknife | Coverage | GEE, CR3 | Coverage |\n")
for (case in list(c(12, 0.4), c(32, 0.4))) {
  scenario <- sw_scenario(
    sw_design(case[1], 5),
    family = "binomial", baseline = 0.4, effect = -0.5, size = 12, cluster_sd = 0.3, iac = case[2], churn = 0.25,
    correlation = "exch"
  )
  found <- summary(suppressWarnings(sw_study(scenario, analyses, 1000, seed = 2)))
  cat("|", case[1], "|", case[2], "|", sprintf("%.2f | %.1f |", found$se / found$sd, 100 * found$coverage), "\n")
}
