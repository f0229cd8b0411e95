# Calculated power beside that of 4,000 simulated trials, under the model-based variance and CR3.
#
#   Rscript bench/power-check.R [outcomes] [continuous] [small] [families] [survival]
#
# Without an argument it runs all the parts, in about ten CPU-minutes. The environment variable TRIALS sets
# another number of trials. It fails if a calculation that
# came with no warning is out by more than its part allows, plus Monte Carlo error.

library(ctwedge)
options(width = 200)
trials <- as.integer(Sys.getenv("TRIALS", "4000"))

# The effect is the one that gives the target under CR3, unless the scenario's own is wanted.
case <- function(design, ..., analysis = list(), target = 0.8) {
  if (!is.matrix(design)) design <- suppressMessages(sw_design(design, 5))
  scenario <- sw_scenario(design, ...)
  usual <- list(correlation = scenario$correlation, vcov = c("CR3", "model"))
  list(scenario = scenario, analysis = utils::modifyList(usual, analysis), target = target)
}

binary <- function(design, baseline, ..., effect = -0.3) {
  case(design, family = "binomial", baseline = baseline, effect = effect, ...)
}

count <- function(design, baseline, ...) case(design, family = "poisson", baseline = baseline, effect = -0.3, ...)

gee <- function(...) list(approach = "gee", ...)

outcomes <- function() {
  halves <- c(a = 0.5, b = 0.5)
  list(
    "binary GEE, EXCH" = binary(8, 0.4, size = 40, icc = 0.05, correlation = "exch", analysis = gee()),
    "binary GEE, DTD" = binary(16, 0.2, size = 40, icc = 0.03, cac = 0.8, analysis = gee(), target = 0.9),
    "binary GEE, NE, trend" = binary(
      48, 0.08, size = 30, icc = 0.02, cac = 0.5, correlation = "ne", trend = -(0:4) / 10, analysis = gee()
    ),
    "binary GEE, CTD" = binary(12, 0.5, size = 10, icc = 0.05, cac = 0.5, correlation = "ctd", analysis = gee()),
    "risk ratio, unequal sizes" = binary(
      20, 0.3, size = 30, size_cv = 0.7, icc = 0.03, cac = 0.8, link = "log", analysis = gee()
    ),
    "risk difference" = binary(
      12, 0.3, effect = 0.1, size = 30, icc = 0.02, correlation = "exch", link = "identity", analysis = gee(),
      target = 0.6
    ),
    "binary GEE, DTD as EXCH" = binary(24, 0.3, size = 30, icc = 0.05, cac = 0.6, analysis = gee(correlation = "exch")),
    "binary GEE, conditional truth" = binary(16, 0.3, size = 30, cluster_sd = 0.5, cac = 0.8, analysis = gee()),
    "binary mixed, EXCH" = binary(8, 0.3, size = 50, cluster_sd = 0.4, correlation = "exch"),
    "binary mixed, NE, rare" = binary(32, 0.05, size = 60, cluster_sd = 0.4, cac = 0.7, correlation = "ne"),
    "binary mixed, marginal truth" = binary(12, 0.25, size = 50, icc = 0.02, cac = 0.8, target = 0.7),
    "binary mixed, by exposure" = binary(
      24, 0.4, effect = -1:-4 / 10, size = 30, cluster_sd = 0.3, correlation = "exch",
      analysis = list(effect = "exposure")
    ),
    "binary, subgroup difference" = binary(
      24, 0.4, size = 40, icc = 0.03, correlation = "exch", subgroups = halves, subgroup_effects = c(0, 0.3),
      analysis = gee()
    ),
    "count mixed, EXCH" = count(8, 2, size = 15, cluster_sd = 0.3, correlation = "exch"),
    "count mixed, DTD, exposure" = count(16, 0.02, exposure = 30, size = 20, cluster_sd = 0.4, cac = 0.7),
    "count mixed, transition" = count(
      sw_design(12, 6, transition = 1), 1, size = 20, icc = 0.05, cac = 0.8, correlation = "ne", target = 0.9
    ),
    "count GEE, unequal sizes" = count(24, 0.5, size = 20, size_cv = 0.6, icc = 0.03, cac = 0.8, analysis = gee()),
    "count GEE, independence" = count(
      40, 1, size = 10, icc = 0.05, correlation = "exch", analysis = gee(correlation = "independence")
    ),
    "closed cohort" = case(8, size = 15, icc = 0.05, cac = 0.8, iac = 0.5, correlation = "ne"),
    "open cohort" = case(12, size = 20, icc = 0.05, cac = 0.7, iac = 0.7, churn = 0.5, target = 0.6),
    "cohort, spline of exposure" = case(
      sw_design(18, 7), size = 8, icc = 0.05, iac = 0.4, correlation = "exch", effect = c(1, 2, 2.6, 3, 3.2, 3.3),
      analysis = list(effect = "exposure-spline2")
    ),
    "binary cohort, GEE" = binary(16, 0.4, size = 12, icc = 0.03, iac = 0.3, correlation = "exch", analysis = gee()),
    "binary cohort, mixed" = binary(
      12, 0.4, size = 12, cluster_sd = 0.3, iac = 0.2, churn = 0.25, correlation = "exch"
    ),
    "count cohort, mixed" = count(10, 2, size = 8, cluster_sd = 0.3, iac = 0.3, correlation = "exch")
  )
}

continuous <- function() {
  given <- function(...) case(..., target = NULL)
  late <- c(0, 0.5, 1, 1)
  list(
    "CTD" = given(8, size = 20, icc = 0.05, cac = 0.5, correlation = "ctd", effect = 0.55),
    "rising effect as constant" = given(16, size = 50, icc = 0.02, correlation = "exch", effect = 1:4 / 5),
    "late effect, EXCH" = given(24, size = 100, icc = 0.01, correlation = "exch", effect = late),
    "late effect, NE" = given(
      24, size = 100, icc = 0.01, correlation = "exch", effect = late, analysis = list(correlation = "ne")
    ),
    "trend within periods" = given(
      16, size = 20, icc = 0.05, cac = 0.8, effect = 0.35, trend = function(t) sin(2 * pi * t)
    ),
    "bent trend as linear" = given(
      16, size = 20, icc = 0.05, cac = 0.8, effect = 0.3, trend = function(t) sin(1.5 * t) / 2,
      analysis = list(trend = "linear")
    ),
    "sparse bins" = given(12, size = 4, icc = 0.05, cac = 0.8, effect = 0.68, analysis = list(trend = "period+bins12")),
    "shifted recruitment" = case(
      16, size = 20, icc = 0.05, cac = 0.5, trend = "continuous", recruitment = c("uniform", "cluster-period-mixed")
    ),
    "CTD as DTD" = case(12, size = 20, icc = 0.1, cac = 0.5, correlation = "ctd", analysis = list(correlation = "dtd")),
    "random effect" = case(
      12, size = 20, icc = 0.05, icc_treated = 0.1, cac = 0.8, analysis = list(random_intervention = "independent")
    ),
    "very unequal sizes" = case(8, size = 30, size_cv = 1, icc = 0.05, cac = 0.8, correlation = "ne", target = 0.6),
    "subgroups of clusters" = case(
      24, size = 20, icc = 0.05, cac = 0.8, subgroups = c(a = 0.5, b = 0.5), subgroup_unit = "cluster"
    )
  )
}

families <- function() {
  scores <- function(clusters, baseline, ...) {
    case(clusters, size = 15, family = "ordinal", baseline = baseline, ratio = 1.5, cac = 0.8, ...)
  }
  counts <- function(clusters, theta, ...) {
    case(clusters, size = 15, family = "negbin", rates = c(2, 1.5), theta = theta, cluster_sd = 0.3, cac = 0.8, ...)
  }
  risks <- function(link, ...) case(12, size = 25, risks = c(0.3, 0.2), link = link, cac = 0.8, ...)
  list(
    probit = risks("probit", cluster_sd = 0.2),
    cloglog = risks("cloglog", cluster_sd = 0.3),
    "log, mixed" = risks("log", icc = 0.02, analysis = list(approach = "mixed", link = "log")),
    "pseudo-likelihood" = risks("logit", cluster_sd = 0.3, analysis = list(method = "pql")),
    "negative binomial" = counts(12, 1.2),
    "very overdispersed" = counts(8, 0.4),
    "overdispersed, by Poisson GEE" = counts(12, 1.2, analysis = gee(family = "poisson")),
    ordinal = scores(12, c(0.2, 0.5, 0.3), cluster_sd = 0.3),
    "ordinal, skewed" = scores(8, c(0.03, 0.07, 0.1, 0.2, 0.6), cluster_sd = 0.6),
    "ordinal, marginal" = scores(12, c(0.2, 0.5, 0.3), cluster_sd = 0.4, analysis = gee(correlation = "independence"))
  )
}

survival <- function() {
  times <- function(design, risks, ..., size = 15, correlation = "dtd") {
    cac <- if (correlation != "exch") 0.8
    case(
      design, size = size, family = "survival", risks = risks, follow_up = 30, correlation = correlation, cac = cac, ...
    )
  }
  cox <- gee(correlation = "independence")
  list(
    frailty = times(12, c(0.3, 0.22), cluster_sd = 0.3),
    "frailty, censored, competing" = times(8, c(0.7, 0.6), cluster_sd = 0.4, censoring = 0.3, competing_risk = 0.1),
    "frailty, EXCH, rare" = times(16, c(0.1, 0.07), size = 30, cluster_sd = 0.3, correlation = "exch", target = 0.9),
    "frailty, NE, unequal sizes" = times(12, c(0.4, 0.5), cluster_sd = 0.4, correlation = "ne", size_cv = 0.7),
    "frailty, CTD" = times(12, c(0.6, 0.5), size = 8, cluster_sd = 0.3, correlation = "ctd", target = 0.7),
    "frailty, transition, trend" = times(
      sw_design(12, 6, transition = 1), c(0.5, 0.4), cluster_sd = 0.3, trend = -(0:5) / 10, target = 0.6
    ),
    Cox = times(12, c(0.3, 0.22), cluster_sd = 0.3, analysis = cox),
    "Cox, common event" = times(8, c(0.8, 0.7), cluster_sd = 0.4, censoring = 0.2, analysis = cox),
    "Cox, unequal sizes" = times(16, c(0.4, 0.3), cluster_sd = 0.3, size_cv = 0.8, analysis = cox),
    "Cox, competing, EXCH" = times(
      24, c(0.25, 0.2), size = 10, cluster_sd = 0.2, correlation = "exch", competing_risk = 0.3, analysis = cox,
      target = 0.9
    ),
    "Cox, shifted recruitment" = times(
      20, c(0.5, 0.6), size = 10, cluster_sd = 0.3, correlation = "ctd",
      recruitment = c("uniform", "cluster-period-mixed"), analysis = cox, target = 0.6
    ),
    "Cox, 48 small clusters" = times(48, c(0.6, 0.5), size = 4, cluster_sd = 0.6, correlation = "ne", analysis = cox)
  )
}

# The effect has a model-based power of 80%.
small <- function() {
  clusters <- c(8, 12, 16, 24)
  stats::setNames(lapply(clusters, function(n) {
    one <- case(n, size = 20, icc = 0.05, cac = 0.5, correlation = "ctd", target = NULL)
    one$scenario <- attr(sw_size(one$scenario, solve = "effect"), "scenario")
    one
  }), paste(clusters, "clusters"))
}

compare <- function(one) {
  analysis <- do.call(sw_analysis, one$analysis)
  scenario <- one$scenario
  if (!is.null(one$target)) {
    scenario <- attr(suppressWarnings(sw_size(scenario, one$target, "effect", analysis = analysis)), "scenario")
  }
  row <- data.frame(clusters = nrow(scenario$design), doubted = FALSE)
  # Another seed than the calculation's, so that a power that was itself simulated is checked afresh.
  found <- summary(suppressWarnings(sw_study(scenario, analysis, trials, seed = 2)))
  for (vcov in c("model", "CR3")) {
    planned <- withCallingHandlers(
      utils::tail(sw_power(scenario, do.call(sw_analysis, utils::modifyList(one$analysis, list(vcov = vcov)))), 1),
      warning = function(w) {
        if (grepl("may be out by", conditionMessage(w), fixed = TRUE)) row$doubted <<- TRUE
        invokeRestart("muffleWarning")
      }
    )
    simulated <- found[found$term == planned$term & found$vcov == vcov, ]
    powers <- 100 * c(planned$power, simulated$power)
    row[paste0(vcov, c("", ".simulated", ".gap"))] <- c(powers, diff(powers))
  }
  message(sprintf("%d clusters: out by %.1f and %.1f points", row$clusters, row$model.gap, row$CR3.gap))
  cbind(row, method = planned$method, failed = trials - simulated$used)
}

parts <- list(outcomes = outcomes, continuous = continuous, small = small, families = families, survival = survival)
allowed <- c(outcomes = 3, continuous = 2.5, small = 2.5, families = 3, survival = 3)
wanted <- commandArgs(trailingOnly = TRUE)
if (length(wanted) == 0) wanted <- names(parts)
passed <- vapply(match.arg(wanted, names(parts), several.ok = TRUE), function(part) {
  table <- do.call(rbind, lapply(suppressMessages(parts[[part]]()), compare))
  cat("\n", part, "\n", sep = "")
  print(format(table, digits = 1, nsmall = 1))
  gaps <- abs(table[!table$doubted, c("model.gap", "CR3.gap")])
  cat(sprintf("Largest gap: %.1f points model-based, %.1f under CR3.\n", max(gaps[[1]]), max(gaps[[2]])))
  max(gaps) <= allowed[[part]] + 1.96 * 100 * sqrt(0.25 / trials)
}, TRUE)
quit(status = as.integer(!all(passed)))
