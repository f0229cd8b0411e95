# Calculated power beside the study runner's, at 2,000 replicates. It fails if they disagree by more
# than two points plus Monte Carlo error.

library(ctwedge)
options(width = 200)

base <- sw_scenario(sw_design(16, 5), size = 20, icc = 0.05, cac = 0.5, effect = 0.3, correlation = "ctd")
parallel <- matrix(rep(0:1, each = 12), 24, 3)
crossover <- rbind(matrix(0:1, 8, 4, byrow = TRUE), matrix(1:0, 8, 4, byrow = TRUE))
window <- unclass(sw_design(24, 7))
window[abs(col(window) - ceiling(row(window) / 4) - 0.5) > 2] <- NA
mixed <- c("uniform", "cluster-period-mixed")
many <- sw_design(48, 5)

# A right model is tested by its own variance. A wrong one needs a sandwich, and CR2 is unbiased.
case <- function(..., working = NULL) {
  scenario <- update(base, ...)
  if (!is.null(working)) return(list(scenario, do.call(sw_analysis, c(working, vcov = "CR2", df = "clusters"))))
  list(scenario, NULL)
}
cases <- list(
  "CTD" = case(), "DTD" = case(correlation = "dtd"), "NE" = case(correlation = "ne"),
  "EXCH" = case(correlation = "exch"), "CTD, CAC 0.9" = case(cac = 0.9),
  "CTD, ICC 0.2" = case(icc = 0.2, effect = 0.35), "CTD, by day" = case(days = 7),
  "CTD, random effect" = case(design = sw_design(32, 5), icc_treated = 0.1, effect = 0.25),
  "NE, random effect" = case(design = sw_design(32, 5), correlation = "ne", icc_treated = 0.1, effect = 0.25),
  "CTD, exposure time" = case(effect = c(0.2, 0.4, 0.5, 0.5)),
  "DTD, calendar time" = case(correlation = "dtd", effect = c(0.2, 0.3, 0.4, 0.5), effect_type = "calendar"),
  "CTD, transition" = case(design = sw_design(16, 6, transition = 1), effect = 0.4),
  "DTD, unequal sequences" = case(design = sw_design(c(8, 2, 3, 7)), correlation = "dtd"),
  "CTD, unequal sizes" = case(size = c(8, 20, 40)), "CTD, incomplete" = case(design = window, effect = 0.2),
  "NE, parallel" = case(design = parallel, correlation = "ne"),
  "CTD, crossover" = case(design = crossover, effect = 0.16), "CTD, Gaussian" = case(recruitment = "gaussian"),
  "CTD, season" = case(season = function(t) 1.2 + sin(2 * t)),
  "CTD, shift and trend" = case(recruitment = mixed, trend = "continuous"),
  "CTD fitted as EXCH" = case(design = many, effect = 0.18, working = list("exch")),
  "CTD fitted as NE" = case(design = many, effect = 0.18, working = list("ne")),
  "CTD fitted as DTD" = case(design = many, effect = 0.2, icc_treated = 0.1, working = list("dtd")),
  "DTD, slopes" = case(
    design = many, effect = 0.18, recruitment = mixed, working = list("dtd", trend = "period+linear")
  )
)

table <- do.call(rbind, lapply(cases, function(one) {
  found <- tail(as.data.frame(sw_power(one[[1]], one[[2]], simulate = 2000)), 1)
  vcov <- if (is.null(one[[2]])) "simulated.model" else "simulated.CR2"
  data.frame(calculated = found$power, simulated = found[[vcov]], mcse = found[[paste0(vcov, ".mcse")]])
}))
table$difference <- table$simulated - table$calculated
print(round(100 * table, 1))

cat("\nCR3 beside the calculation, with the effect set for 80% power:\n")
shortfall <- do.call(rbind, lapply(c(8, 12, 16, 24, 32, 48), function(clusters) {
  found <- sw_size(update(base, design = sw_design(clusters, 5)), solve = "effect", simulate = 2000)
  as.data.frame(found)[c("clusters", "power", "simulated.model", "simulated.CR3")]
}))
print(shortfall, digits = 3, row.names = FALSE)

quit(status = as.integer(any(abs(table$difference) > 0.02 + 1.96 * table$mcse)))
