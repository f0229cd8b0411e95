# Coverage of the participants' risks, and how often the checks of sw_margins() warn, for
# docs/evidence-inference.md. Usage: Rscript bench/margins.R coverage|warnings [TRIALS [CLUSTERS]]

library(ctwedge)

arguments <- commandArgs(TRUE)
trials <- if (length(arguments) > 1) as.integer(arguments[2]) else 1000
set.seed(1)

layout <- function(clusters, periods = 5) {
  cells <- expand.grid(period = seq_len(periods), cluster = seq_len(clusters))
  cells$trt <- as.integer(cells$period > (cells$cluster - 1) %% (periods - 1) + 1)
  cells
}

quietly <- function(code) suppressWarnings(suppressMessages(code))

# Each gives the size of a cluster-period and the log odds of k clusters.
lognormal <- function(slope) {
  function(k, z = rnorm(k)) list(n = ceiling(30 * exp(0.6 * z)), level = -1 + slope * z + rnorm(k, 0, 0.35))
}
two_kinds <- function(share, n, level) {
  function(k, kind = 1 + (runif(k) > share)) list(n = n[kind], level = level[kind] + rnorm(k, 0, 0.3))
}
populations <- list(
  "Equal sizes" = two_kinds(1, 40, -1),
  "Unequal sizes, unrelated to risk" = lognormal(0),
  "Larger clusters at lower risk" = lognormal(-0.4),
  "Larger clusters at higher risk" = lognormal(0.4),
  "10 or 100 a period, at risks of 50% or 27%" = two_kinds(1 / 2, c(10, 100), c(0, -1)),
  "4 or 40 a period, at risks of 60% or 10%" = two_kinds(1 / 3, c(4, 40), c(0.4, -2.2))
)

coverage <- function(draw, clusters) {
  risk <- function(level, period, trt) plogis(level + 0.1 * period - 0.5 * trt)
  all <- draw(2e5)
  truth <- vapply(0:1, function(trt) mean(sapply(1:5, function(j) weighted.mean(risk(all$level, j, trt), all$n))), 0)
  truth <- c(truth, diff(truth))
  cells <- layout(clusters)
  covered <- replicate(trials, {
    own <- draw(clusters)
    cells$n <- own$n[cells$cluster]
    cells$y <- rbinom(nrow(cells), cells$n, risk(own$level[cells$cluster], cells$period, cells$trt))
    fit <- quietly(sw_fit(y ~ 1, cells, "cluster", "trt", "period", trials = "n", family = binomial))
    found <- quietly(sw_margins(fit, population = "participants"))[1:3, ]
    found$conf.low < truth & truth < found$conf.high
  })
  sprintf("%.1f", 100 * rowMeans(covered))
}

# A trial of any family, design and size, drawn from the model that is fitted to it.
warns <- function() {
  pick <- function(...) sample(list(...), 1)[[1]]
  clusters <- pick(6, 8, 11, 12, 16, 24, 40)
  cells <- layout(clusters, pick(3, 5, 7))
  size <- ceiling(pick(5, 20, 60) * exp(rnorm(clusters, 0, pick(0, 0.3, 0.6, 0.9))))
  cells$n <- 1 + rpois(nrow(cells), size[cells$cluster])
  correlation <- pick("exch", "ne", "dtd")
  cac <- if (correlation == "exch") 1 else runif(1, 0.3, 0.9)
  gap <- abs(outer(unique(cells$period), unique(cells$period), "-"))
  root <- chol(cac^(if (correlation == "ne") gap > 0 else gap) + 1e-10 * (gap == 0))
  level <- pick(0.05, 0.2, 0.4, 0.7) * c(crossprod(root, matrix(rnorm(nrow(cells)), nrow(root)))) +
    0.05 * cells$period - 0.3 * cells$trt
  family <- pick("gaussian", "binomial", "poisson")
  options <- switch(family,
    gaussian = {
      cells$y <- rnorm(nrow(cells), 5 + level, 1 / sqrt(cells$n))
      cells$sd <- sqrt(rchisq(nrow(cells), cells$n - 1) / pmax(1, cells$n - 1))
      list(count = "n", sd = "sd")
    },
    binomial = {
      cells$y <- rbinom(nrow(cells), cells$n, plogis(pick(-3, -1.5, 0, 1.5) + level))
      list(trials = "n", approach = pick("mixed", "mixed", "gee"))
    },
    poisson = {
      cells$y <- rpois(nrow(cells), cells$n * exp(pick(-2.5, -1, 1) + level))
      list(exposure = "n")
    }
  )
  model <- list(y ~ 1, cells, "cluster", "trt", "period", family = family, correlation = correlation)
  fit <- tryCatch(quietly(do.call(sw_fit, c(model, options))), ctwedge_error = function(problem) NULL)
  if (is.null(fit) || fit$status == "failed") return("no fit")
  found <- "no warning"
  record <- function(warning) found <<- warning$code
  quietly(withCallingHandlers(sw_margins(fit), ctwedge_calibration = record, ctwedge_informative_size = record))
  found
}

if (identical(arguments[1], "warnings")) {
  print(table(replicate(trials, warns())))
} else {
  clusters <- if (length(arguments) > 2) as.integer(arguments[3]) else 12
  cat("| Clusters | Control | Treated | Difference |\n")
  for (name in names(populations)) {
    figures <- coverage(populations[[name]], clusters)
    cat("|", paste(c(name, figures), collapse = " | "), "|\n")
  }
}
