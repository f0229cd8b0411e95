# Fits small random trials under each family and link, counts the fits that converge, and compares deviances with
# glmmTMB's or clmm's. The arguments are the models, the first and last trial, and how many of them go to the peer:
#   Rscript bench/hard-families.R negbin,ordinal 1 2000 2000
# The peers take nearly all the time, so their deviances are kept in build/hard-families for the next run.

library(ctwedge)

models <- list(
  cloglog = list(family = "binomial", link = "cloglog"), probit = list(family = "binomial", link = "probit"),
  log = list(family = "binomial", link = "log"), pql = list(family = "binomial", method = "pql"),
  negbin = list(family = "negbin"), ordinal = list(family = "ordinal"),
  quasibinomial = list(family = "quasibinomial", approach = "gee"),
  quasipoisson = list(family = "quasipoisson", approach = "gee")
)
arguments <- commandArgs(TRUE)
if (length(arguments) != 4) arguments <- c(paste(names(models), collapse = ","), 1, 2000, 2000)
seeds <- as.integer(arguments[2]):as.integer(arguments[3])
with_peer <- head(seeds, as.integer(arguments[4]))
terms <- c(
  exch = "(1 | cluster)", ne = "(1 | cluster) + (1 | cluster:p)", dtd = "ar1(p + 0 | cluster)",
  ctd = "ou(day + 0 | cluster)"
)

# A row is a participant or, for a binary outcome, a few. There are four dates a period, which keeps ou() quick.
draw <- function(seed, model) {
  set.seed(seed)
  clusters <- sample(6:12, 1)
  periods <- sample(3:6, 1)
  binary <- grepl("binomial", model$family)
  size <- if (binary) 1 else sample(c(1, 2, 4), 1)
  day <- rep(seq_len(4 * periods), clusters, each = size)
  d <- data.frame(time = (day - 0.5) / 4, cluster = rep(seq_len(clusters), each = 4 * periods * size))
  n <- nrow(d)
  d$period <- ceiling(d$time)
  d$p <- factor(d$period)
  d$trt <- as.integer(d$period > 1 + (d$cluster - 1) %% (periods - 1))
  d$x <- rnorm(n)
  process <- crossprod(chol(toeplitz(runif(1)^((seq_len(4 * periods) - 1) / 4))), matrix(rnorm(n / size), 4 * periods))
  eta <- sample(c(0, 0.2, 0.5, 1), 1) * process[cbind(day, d$cluster)] + 0.1 * d$period + rnorm(1, 0, 0.4) * d$trt +
    0.3 * d$x
  if (binary) {
    d$n <- 1 + rpois(n, sample(c(1, 4, 12), 1))
    d$y <- rbinom(n, d$n, plogis(qlogis(exp(runif(1, log(0.02), log(0.3)))) + eta))
  } else if (model$family == "ordinal") {
    cuts <- sort(rnorm(sample(2:5, 1), 0.4, 1.5))
    d$y <- droplevels(cut(eta + rlogis(n), c(-Inf, cuts, Inf), seq_len(length(cuts) + 1), ordered_result = TRUE))
  } else {
    d$y <- rnbinom(n, size = exp(runif(1, log(0.1), log(100))), mu = exp(runif(1, log(0.1), log(20)) + eta))
  }
  d
}

peer_deviance <- function(model, outcome, correlation, d) {
  d$day <- glmmTMB::numFactor(d$time)
  formula <- reformulate(c("trt", "p", "x", terms[[correlation]]), outcome)
  if (model$family == "ordinal") {
    if (!correlation %in% c("exch", "ne")) return(NA)
    # At its default tolerance for the modes, its deviance can be 0.002 too low.
    exact <- ordinal::clmm.control(gradTol = 1e-10, maxIter = 200)
    peer <- ordinal::clmm(formula, data = transform(d, cluster = factor(d$cluster)), Hess = FALSE, control = exact)
    return(if (peer$optRes$convergence == 0) -2 * peer$logLik else NA)
  }
  family <- if (model$family == "negbin") glmmTMB::nbinom2() else binomial(model$link)
  # Its own start gives everyone a risk of 1 under the log link.
  start <- if (identical(model$link, "log")) list(beta = c(log(mean(d$y / d$n) / 2), numeric(nlevels(d$p) + 1)))
  if (!is.null(start)) start$theta <- c(-2, switch(correlation, exch = NULL, ne = -2, 0))
  peer <- glmmTMB::glmmTMB(formula, d, family, se = FALSE, start = start)
  # Where theta runs to infinity its log-gamma functions lose digits, and the model is Poisson's.
  if (stats::sigma(peer) > 1e7) peer <- glmmTMB::glmmTMB(formula, d, poisson(), se = FALSE)
  # ar1() also allows a negative decay, which is outside our model.
  decay <- tail(peer$fit$par[names(peer$fit$par) == "theta"], 1)
  if (peer$fit$convergence == 0 && (correlation != "dtd" || decay >= 0)) 2 * peer$fit$objective else NA
}

kept <- function(name, seed, deviance) {
  file <- file.path("build/hard-families", name, seed)
  if (!file.exists(file)) {
    dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
    saveRDS(tryCatch(suppressWarnings(deviance), error = function(failure) NA), file)
  }
  readRDS(file)
}

one <- function(seed, name) {
  model <- models[[name]]
  d <- draw(seed, model)
  correlation <- names(terms)[1 + seed %% 4]
  outcome <- if (is.null(d[["n"]])) quote(y) else quote(cbind(y, n - y))
  options <- c(list(reformulate("x", outcome), d, "cluster", "trt", "period", "time", correlation), model)
  fit <- tryCatch(suppressMessages(suppressWarnings(do.call(sw_fit, options))), error = conditionMessage)
  if (is.character(fit)) {
    absent <- grepl("no finite estimate|leave the range|three categories", fit)
    return(data.frame(seed, correlation, result = if (absent) "no estimate" else strtrim(fit, 60), excess = NA))
  }
  compared <- seed %in% with_peer && is.null(model$method) && is.null(model$approach) && fit$status != "failed"
  peer <- if (compared) kept(name, seed, peer_deviance(model, outcome, correlation, d))
  data.frame(
    seed, correlation, result = if (fit$status == "failed") "failed" else "converged",
    excess = if (compared) deviance(fit) - peer else NA
  )
}

for (name in strsplit(arguments[1], ",")[[1]]) {
  results <- do.call(rbind, lapply(seeds, one, name))
  finite <- results[results$result != "no estimate", ]
  excess <- finite$excess[!is.na(finite$excess)]
  cat(
    name, ": ", nrow(results), " trials, ", nrow(finite), " with an estimate, ", sum(finite$result == "converged"),
    " converged, ", length(excess), " compared, largest excess of deviance ", signif(max(-Inf, excess), 3), "\n",
    sep = ""
  )
  faults <- finite[which(finite$result != "converged" | finite$excess > 1e-3), ]
  if (nrow(faults) > 0) print(faults, row.names = FALSE)
}
