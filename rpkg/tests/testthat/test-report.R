skip_if_not_installed("htmltools")
skip_if_not_installed("base64enc")
skip_if_not_installed("withr")

# The report's text, and a reader of the files that come with it.
exported <- function(fit, ..., env = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = env)
  page <- readLines(sw_report(fit, withr::local_tempfile(), ..., export = folder), encoding = "UTF-8")
  list(
    text = gsub("\\s+", " ", gsub("<[^>]*>", " ", paste(page, collapse = " "))),
    methods = readLines(file.path(folder, "methods.txt")),
    table = function(name) read.csv(dir(folder, paste0("^table-\\d+-", name, "\\.csv$"), full.names = TRUE))
  )
}

quietly <- function(code) suppressWarnings(suppressMessages(code))
people <- sw_simulate(sw_scenario(sw_design(6, 4), size = 8, icc = 0.05, cac = 0.8, iac = 0.3, effect = 0.4), seed = 1)
people$age <- 40 + seq_len(nrow(people)) %% 37
people$one <- 1

test_that("a report of events out of trials has the package's own numbers", {
  events <- read.csv(sw_example("events"))
  events$adverse[3] <- NA
  fit <- quietly(sw_fit(adverse ~ 1, events, "ward", "trt", "period",
    family = binomial("log"), approach = "gee", trials = "n", correlation = "ne"
  ))
  report <- exported(fit, vcov = "FG")
  ratio <- sw_effect(fit, "FG", exponentiate = TRUE)
  expect_equal(report$table("effect"), ratio)
  expect_equal(report$table("margins")$conf.low, sw_margins(fit, "FG")$conf.low)
  expect_equal(subset(report$table("sensitivity"), correlation == "ne")$conf.low, ratio$conf.low)
  used <- aggregate(cbind(n, adverse) ~ trt, events, sum)
  expect_equal(report$table("observed")[c("analysed", "events")], used[-1], ignore_attr = TRUE)
  flow <- report$table("flow")
  expect_equal(c(sum(flow$rows), flow$people[flow$reason != "used"]), c(nrow(events), events$n[3]))
  expect_match(report$methods, "estimating equations.*marginal risk ratio.*Fay and Graubard")
  expect_false(grepl("CR3|maximum likelihood|Laplace|within periods", report$methods))
})

test_that("the methods name only what was fitted", {
  # One cluster alone reaches the longest exposure.
  lone <- people[people$cluster != 2, ]
  fit <- quietly(sw_fit(y ~ age + one, lone, "cluster", "trt", "period",
    correlation = "exch", effect = "exposure", person = "person", fixed = c(icc = 0.05)
  ))
  report <- exported(fit)
  expect_match(report$methods, "160 observations of 40 people.*adjusted for age\\. ")
  expect_match(report$methods, "No standard error could be found for: Exposure time 3; Average\\. The other")
  expect_false(grepl("profile", report$methods))
  expect_equal(report$table("baseline")$covariate, "age")
  expect_match(report$text, "'one' is dropped")
  expect_equal(report$table("observed")$sd, as.vector(tapply(lone$y, lone$trt, sd)))
})

test_that("no estimator is claimed where it gave nothing", {
  effects <- data.frame(term = "effect", vcov = "CR3", std.error = NA_real_, df = NA_real_)
  expect_false(grepl("CR3", ctwedge:::variance_sentences(effects, NULL)))
})

test_that("arguments are checked before anything is written", {
  fit <- quietly(sw_fit(y ~ 1, people, "cluster", "trt", "period"))
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("earlier", file)
  expect_refused(sw_report(fit, file, vcov = "CR9"), "vcov")
  expect_refused(sw_report(fit, file, export = folder), "empty folder")
  expect_refused(sw_report(fit, file, baseline = people[1:5, "age", drop = FALSE]), "5 rows")
  expect_refused(sw_report(fit, file, baseline = "height"), "height")
  expect_equal(readLines(file), "earlier")
})
