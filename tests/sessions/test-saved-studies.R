test_that("a scenario, an analysis and a study saved in format 2 open whole", {
  saved <- readRDS(file.path(root, "tests/fixtures/format-2/study-objects.rds"))
  found <- in_new_r(saved = saved, list(
    study = summary(sw_study(saved$scenario, saved$analysis, 5, 1)),
    replicates = nrow(sw_replicates(saved$study)),
    scenario = update(saved$scenario)
  ))
  expect_equal(unname(vapply(saved, `[[`, 0L, "format")), c(2, 2, 2))
  expect_equal(found$study[names(saved$study$summary)], saved$study$summary, tolerance = 1e-4)
  expect_equal(found$replicates, 15)
  expect_equal(found$scenario, saved$scenario)
})
