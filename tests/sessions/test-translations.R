# Runs the pairs of calls in docs/translating.md, so that the page cannot go stale.

library(ctwedge)
source(file.path(root, "rpkg/tests/testthat/helper-trials.R"), local = TRUE)

page <- readLines(file.path(root, "docs/translating.md"), encoding = "UTF-8")
calls <- as.list(parse(text = page[cumsum(startsWith(page, "```")) %% 2 == 1 & !startsWith(page, "```")]))
pairs <- Map(list, theirs = calls[c(TRUE, FALSE)], ours = calls[c(FALSE, TRUE)])
peers <- vapply(pairs, function(pair) as.character(pair$theirs[[1]]), "")
trials <- list(d = mixed_trial(), cohort = mixed_trial(cohort = TRUE))
trials <- lapply(trials, function(data) cbind(data, ward = data$cluster))

# The page's simpler models leave some of the counts' variation out, and are warned of that.
run <- function(call, package) {
  suppressWarnings(suppressMessages(eval(call, list2env(trials, parent = asNamespace(package)))), "ctwedge_warning")
}

effects <- function(fit, coefficients) {
  table <- sw_effect(fit)
  list(table$estimate[startsWith(table$term, "effect")], coefficients[endsWith(names(coefficients), "trt")])
}

test_that("every call on the page has a test", {
  expect_equal(c(table(peers)), c(geeglm = 2, glmer = 2, glsPower = 2, lmer = 5))
})

test_that("the calls of lmer and glmer translate", {
  skip_if_not_installed("lme4")
  for (pair in pairs[peers %in% c("lmer", "glmer")]) {
    theirs <- run(pair$theirs, "lme4")
    ours <- run(pair$ours, "ctwedge")
    # At its default tolerance, glmer stops within about 1e-3 of the optimum.
    tolerance <- if (lme4::isGLMM(theirs)) 2e-3 else 1e-4
    do.call(expect_within, c(effects(ours, lme4::fixef(theirs)), tolerance))
    expect_equal(attr(logLik(ours), "df"), attr(logLik(theirs), "df"))
  }
})

test_that("the calls of geeglm translate", {
  skip_if_not_installed("geepack")
  for (pair in pairs[peers == "geeglm"]) {
    theirs <- run(pair$theirs, "geepack")
    if (theirs$corstr == "exchangeable") pair$ours$fixed <- c(icc = unname(theirs$geese$alpha))
    ours <- run(pair$ours, "ctwedge")
    do.call(expect_within, effects(ours, coef(theirs)))
    expect_within(sw_effect(ours, "CR0")$std.error, sqrt(vcov(theirs)["trt", "trt"]))
  }
})

test_that("the calls of SteppedPower translate", {
  planned <- pairs[peers == "glsPower"]
  ours <- vapply(planned, function(pair) run(pair$ours, "ctwedge")$power, 0)
  expect_within(ours, c(0.8074, 0.8524))
  if (requireNamespace("SteppedPower", quietly = TRUE)) {
    expect_within(ours, vapply(planned, function(pair) run(pair$theirs, "SteppedPower")$power, 0))
  }
})
