# Fits small random binary trials by mixed model and by GEE, and sets each mixed fit's deviance beside
# glmmTMB's. The arguments are the first and the last trial; 2,000 take about a quarter of an hour.

library(ctwedge)

range <- if (length(commandArgs(TRUE)) == 2) as.integer(commandArgs(TRUE)) else c(1, 2000)
terms <- c(
  exch = "(1 | cluster)", ne = "(1 | cluster) + (1 | cluster:p)", dtd = "ar1(p + 0 | cluster)",
  ctd = "ou(day + 0 | cluster)"
)

# Each cluster's process decays over four dates a period, which keeps glmmTMB's ou() quick.
draw <- function(seed) {
  set.seed(seed)
  clusters <- sample(6:12, 1)
  periods <- sample(3:6, 1)
  risk <- exp(runif(1, log(0.02), log(0.5)))
  d <- expand.grid(time = (seq_len(4 * periods) - 0.5) / 4, cluster = seq_len(clusters))
  d$period <- ceiling(d$time)
  d$trt <- as.integer(d$period > 1 + (d$cluster - 1) %% (periods - 1))
  phi <- runif(1)^(1 / 4)
  step <- function(before, z) phi * before + sqrt(1 - phi^2) * z
  process <- replicate(clusters, Reduce(step, rnorm(4 * periods), accumulate = TRUE))
  eta <- qlogis(risk) + sample(c(0, 0.2, 0.5, 1), 1) * c(process) + 0.1 * d$period + rnorm(1, 0, 0.4) * d$trt
  d$n <- 1 + rpois(nrow(d), sample(c(1, 4, 12), 1))
  d$events <- rbinom(nrow(d), d$n, plogis(eta))
  transform(d, p = factor(d$period), day = glmmTMB::numFactor(d$time))
}

ours <- function(d, ...) {
  tryCatch(
    suppressMessages(suppressWarnings(
      sw_fit(cbind(events, n - events) ~ 1, d, "cluster", "trt", "period", "time", family = "binomial", ...)
    )),
    error = function(e) if (grepl("no finite estimate", conditionMessage(e))) NULL else stop(e)
  )
}

one <- function(seed) {
  d <- draw(seed)
  correlation <- names(terms)[1 + seed %% 4]
  mixed <- ours(d, correlation = correlation)
  if (is.null(mixed)) return(c(seed = seed, finite = 0, mixed = NA, gee = NA, excess = NA))
  formula <- stats::as.formula(paste("cbind(events, n - events) ~ trt + p +", terms[[correlation]]))
  peer <- tryCatch(suppressWarnings(glmmTMB::glmmTMB(formula, d, binomial, se = FALSE)), error = function(e) NULL)
  # ar1() also allows a negative decay, which is outside our model.
  allowed <- !is.null(peer) && (correlation != "dtd" || peer$fit$par[length(peer$fit$par)] >= 0)
  c(
    seed = seed, finite = 1, mixed = mixed$status != "failed",
    gee = ours(d, correlation = correlation, approach = "gee")$status != "failed",
    excess = if (allowed) deviance(mixed) - 2 * peer$fit$objective else NA
  )
}

results <- as.data.frame(t(vapply(range[1]:range[2], one, numeric(5))))
finite <- results[results$finite == 1, ]
cat(
  nrow(results), "trials;", nrow(finite), "with a finite estimate\n",
  "converged: mixed", sum(finite$mixed), " GEE", sum(finite$gee), "\n",
  "compared with glmmTMB:", sum(!is.na(finite$excess)), " largest excess of deviance",
  signif(max(finite$excess, na.rm = TRUE), 3),
  " lower by more than 1e-3:", sum(finite$excess < -1e-3, na.rm = TRUE), "\n"
)
print(finite[which(!finite$mixed | !finite$gee | finite$excess > 1e-3), ])
