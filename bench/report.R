# Ten outcomes of 12600 participants, from their analysis file to a report.

library(ctwedge)
source("bench/timing.R")

data <- covariate_trial()
set.seed(1)
draws <- list(
  binomial = function(n) rbinom(n, 1, plogis(data$y - 2)), gaussian = function(n) rnorm(n, data$score),
  poisson = function(n) rpois(n, 0.5 + data$y)
)
families <- rep(names(draws), c(5, 3, 2))
columns <- paste0("outcome", seq_along(families))
data[columns] <- lapply(families, function(family) draws[[family]](nrow(data)))
analysis <- list(
  cluster = "cluster", treatment = "trt", period = "period", time = "date", covariates = c("age", "sex"),
  adjust = "holm", outcomes = unname(Map(function(...) list(...), outcome = columns, family = families))
)
by_glm <- function() glm(y ~ trt + factor(period) + age + sex, binomial, data)

for (format in c("docx", "html")) {
  work <- function() {
    results <- suppressWarnings(suppressMessages(sw_analyse(analysis, data)))
    sw_report(results, tempfile(fileext = paste0(".", format)))
  }
  compare(
    paste0("Ten outcomes and their report as `.", format, "`; `glm()`"), work, by_glm, "under 300x", 2, c(0.1, 0.1)
  )
}
