# Bias and coverage of sw_estimands() under a misspecified working model, and the type I error rate of
# its test of agreement, for docs/evidence-inference.md. Usage: Rscript bench/estimands.R [TRIALS]

library(ctwedge)

trials <- as.integer(c(commandArgs(TRUE), 1000)[1])
set.seed(1)

# Clusters have about 10 or 100 participants a period, and a decaying correlation that the model lacks.
draw <- function(clusters, informative, binary) {
  cells <- expand.grid(period = 1:5, cluster = seq_len(clusters))
  cells$trt <- as.integer(cells$period > (cells$cluster - 1) %% 4 + 1)
  large <- (runif(clusters) < 0.5)[cells$cluster]
  cells$n <- 2 + rpois(nrow(cells), ifelse(large, 98, 8))
  responsive <- if (informative) large else (runif(clusters) < 0.5)[cells$cluster]
  level <- 0.1 * cells$period + c(t(chol(0.09 * 0.7^abs(outer(1:5, 1:5, "-")))) %*% matrix(rnorm(nrow(cells)), 5))
  mean <- function(trt) (if (binary) plogis else identity)(level - binary + trt * ifelse(responsive, 0.6, 0.1))
  cells$effect <- mean(1) - mean(0)
  seen <- mean(cells$trt)
  cells$y <- if (binary) rbinom(nrow(cells), cells$n, seen) else rnorm(nrow(cells), seen, cells$n^-0.5)
  cells$sd <- sqrt(rchisq(nrow(cells), cells$n - 1) / (cells$n - 1))
  cells
}

truth <- function(cells) {
  cells <- cells[cells$period %in% 2:4, ]
  share <- function(group) cells$n / ave(cells$n, group, FUN = sum)
  weights <- list(cells$n, share(cells$cluster), share(cells$period), rep(1, nrow(cells)))
  vapply(weights, function(weight) weighted.mean(cells$effect, weight), 0)
}

study <- function(clusters, informative, binary) {
  target <- truth(draw(1e5, informative, binary))
  options <- if (binary) list(family = "binomial", trials = "n") else list(count = "n", sd = "sd")
  found <- replicate(trials, suppressWarnings(suppressMessages({
    model <- list(y ~ 1, draw(clusters, informative, binary), "cluster", "trt", "period", correlation = "exch")
    table <- sw_estimands(do.call(sw_fit, c(model, options)))
    rows <- table[table$term == "difference", ]
    c(rows$estimate - target, rows$conf.low < target & target < rows$conf.high, attr(table, "agreement")$p.value < 0.05)
  })))
  bias <- max(abs(rowMeans(found[1:4, ])) / apply(found[1:4, ], 1, sd))
  cat(
    "|", if (binary) "Binary" else "Continuous", "|", clusters, "|", if (informative) "yes" else "no", "|",
    sprintf("%.2f |", bias), sprintf("%.1f |", 100 * rowMeans(found[5:9, ])), "\n"
  )
}

cat("| Outcome | Clusters | Size goes with effect | Bias / SD | Coverage of the four | Rejected |\n")
cases <- data.frame(
  clusters = c(16, 16, 32, 32, 16), informative = c(TRUE, FALSE, TRUE, FALSE, TRUE), binary = 1:5 == 5
)
invisible(Map(study, cases$clusters, cases$informative, cases$binary))
