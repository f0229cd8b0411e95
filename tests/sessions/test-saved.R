everything <- quote(suppressWarnings(list(
  coef(fit), vcov(fit), confint(fit), logLik(fit), nobs(fit), fitted(fit), residuals(fit), tidy(fit),
  glance(fit), sw_effect(fit, c("CR3", "CR2")), sw_icc(fit), sw_influence(fit), sw_sensitivity(fit),
  capture.output(summary(fit)), plot(fit)$data
)))

test_that("a saved fit works in a new session", {
  file <- withr::local_tempfile()
  before <- in_new_r(file = file, everything = everything, {
    fit <- local({
      secret <- "not to be saved"
      sw_fit(y ~ 1, data, "cluster", "trt", "period", "time", correlation = "ctd", effect = "exposure")
    })
    saveRDS(fit, file, compress = FALSE)
    eval(everything)
  })
  after <- in_new_r(file = file, everything = everything, eval(everything, list(fit = readRDS(file))))
  expect_identical(after, before)
  expect_length(grepRaw("not to be saved", readBin(file, "raw", file.size(file))), 0)
})

test_that("objects saved in format 1 open whole", {
  saved <- readRDS(file.path(root, "tests/fixtures/format-1/objects.rds"))
  found <- in_new_r(saved = saved, everything = everything, list(
    methods = eval(everything, saved),
    effects = sw_effect(saved$fit, df = "clusters"),
    study = summary(sw_study(saved$scenario, saved$analysis, 10, 1)),
    replicates = nrow(sw_replicates(saved$study)),
    curves = class(plot(saved$recruitment)),
    later = tryCatch(sw_effect(replace(saved$fit, "format", 4L)), error = conditionMessage)
  ))
  expect_equal(
    found$effects, saved$fit$effects[saved$fit$effects$vcov == "CR3", ], tolerance = 1e-5, ignore_attr = TRUE
  )
  expect_equal(found$study[names(saved$study$summary)], saved$study$summary, tolerance = 1e-5)
  expect_equal(found$replicates, 30)
  expect_true("ggplot" %in% found$curves)
  expect_match(found$later, "later release")
})

test_that("the real trial's rows give the published table", {
  file <- file.path(root, "../shared/data/disinvestment.csv")
  skip_if_not(file.exists(file), "The trial's rows are absent")
  published <- read.csv(file.path(root, "data/disinvestment-published.csv"))
  found <- in_new_r(file = file, published = published, {
    rows <- read.csv(file)
    t(vapply(split(published, seq_len(nrow(published))), function(one) {
      fit <- sw_fit(los ~ 1, rows, "ward", "trt", "period",
        correlation = one$correlation, random_intervention = one$random_intervention, method = one$method,
        effect = if (one$term == "effect") "constant" else "exposure"
      )
      table <- tail(sw_effect(fit, c("model", "CR0", "CR3")), 3)
      c(table$estimate[1], table$std.error, deviance(fit))
    }, numeric(5)))
  })
  expect_lt(max(abs(found[, 1:4] / published[c("estimate", "se_model", "se_cr0", "se_cr3")] - 1)), 1e-4)
  expect_lt(max(found[, 5] - published$deviance), 1e-4)
})
