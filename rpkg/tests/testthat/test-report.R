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
  expect_match(report$methods, "160 visits of 40 participants.*adjusted for age\\. ")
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
  expect_refused(sw_report(fit, file, level = 95), "level")
  expect_refused(sw_report(fit, file, labels = "Age"), "names")
  expect_refused(sw_report(fit, file.path(folder, "report.pdf")), "End the name in .html")
  expect_equal(readLines(file), "earlier")
  expect_equal(dir(folder), "report.html")
})

test_that("a Word report of a parallel trial has the result first, labels as text, and advice last", {
  skip_if_not_installed("officer")
  set.seed(1)
  pupils <- data.frame(school = rep(1:10, each = 20), trt = rep(0:1, each = 100), grade = rep_len(1:4, 200))
  pupils$passed <- rbinom(200, 1, 0.6)
  pupils$age <- structure(replace(rnorm(200, 12), 1:10, NA), label = "Age <years> & \"more\"")
  pupils$passed[7:12] <- NA
  fit <- quietly(sw_fit(passed ~ age + grade, pupils, "school", "trt", family = binomial()))
  file <- sw_report(fit, withr::local_tempfile(fileext = ".docx"), level = 0.9, labels = c(passed = "a pass"))
  text <- officer::docx_summary(officer::read_docx(file))$text
  ratio <- sw_format(unlist(sw_effect(fit, level = 0.9, exponentiate = TRUE)[c("estimate", "conf.low")]))
  expect_equal(text[c(1, 3)], c("Cluster randomised trial report", "Result"))
  expect_match(text[4], paste0("odds ratio for a pass was ", ratio[1], " (90% CI ", ratio[2]), fixed = TRUE)
  expect_true(all(c("Age <years> & \"more\", mean (SD)", "Control arm") %in% text))
  last <- seq_along(text) >= match("Notes for the analyst", text)
  expect_false(any(grepl("sw_|`|factor\\(|95% CI|1 periods|not available", text[!last])))
  expect_match(paste(text[last], collapse = " "), "factor.*sw_fit\\(")
  # Four rows lack both values, and are counted once.
  expect_match(paste(text, collapse = " "), "12 were left out \\(missing 'a pass': 6; missing 'Age[^:]*: 6\\)")
  expect_false(any(grepl("10 missing", text)))
})

test_that("a margin is tested, and the participants' risks are added where cluster size goes with risk", {
  cells <- expand.grid(period = 1:5, ward = 1:12)
  cells$trt <- +(cells$period > (cells$ward - 1) %% 4 + 1)
  cells$n <- ifelse(cells$ward <= 4, 10, 100)
  set.seed(1)
  cells$y <- rbinom(60, cells$n, ifelse(cells$ward <= 4, 0.6, 0.1))
  fit <- quietly(sw_fit(y ~ 1, cells, "ward", "trt", "period", family = binomial(), trials = "n", correlation = "exch"))
  report <- new_report("", "html", exported = FALSE)
  settings <- report_settings(fit, "jackknife", null = 1.5, alternative = "less")
  outcome <- new_outcome(fit, settings, NULL, NULL, environment())
  report_result(report, outcome)
  text <- paste(unlist(lapply(report$blocks, `[[`, "text")), collapse = " ")
  expected <- quietly(sw_effect(fit, "jackknife", exponentiate = TRUE, null = 1.5, alternative = "less"))
  expect_match(text, paste("one-sided p", p_words(expected$p.value), "against 1.50"), fixed = TRUE)
  expect_match(text, "average cluster.*counts equally.*1 warning|average cluster.*counts equally.*2 warnings")
  expect_match(methods_paragraph(outcome), "jackknife, which refits")
})

test_that("a report of several outcomes has a row for each, and marks every page of a rehearsal", {
  skip_if_not_installed("officer")
  outcomes <- list(
    list(outcome = "readmitted", label = "Readmission <30 d>", role = "primary", level = 0.99, subgroups = "hospital"),
    list(outcome = "adverse", null = 1.5, alternative = "less"), list(outcome = "absent")
  )
  analysis <- list(
    title = "Weekends", cluster = "ward", treatment = "trt", period = "period", family = "binomial", trials = "n",
    correlation = "exch", outcomes = outcomes
  )
  results <- quietly(sw_analyse(analysis, sw_example("events"), rehearsal = 1))
  file <- sw_report(results, withr::local_tempfile(fileext = ".docx"))
  text <- officer::docx_summary(officer::read_docx(file))$text
  expect_equal(text[1], "Weekends")
  expect_match(text[4], sprintf("Readmission <30 d> \\(primary outcome\\).* was %.2f \\(99%% CI", results$estimate[1]))
  expect_true(all(c(results$control[1:2], "Subgroup and sensitivity analyses") %in% text))
  expect_match(paste(text, collapse = " "), "absent: there is no result.*SHA-256 of the analysis file.*absent: ")
  parts <- utils::unzip(file, exdir = withr::local_tempdir())
  expect_match(
    unlist(lapply(grep("word/header", parts, value = TRUE), readLines, warn = FALSE)), "REHEARSAL", all = FALSE
  )
  expect_refused(sw_report(results, file, level = 0.9), "settled `level`")
})

test_that("a report of results states each margin, marks its rows, and names the time and the outcome of a note", {
  scenario <- sw_scenario(
    sw_design(8, 5), 10, family = "survival", risks = c(0.3, 0.2), follow_up = 30, cluster_sd = 0.3, cac = 0.8
  )
  rows <- quietly(sw_simulate(scenario, 1))
  set.seed(1)
  rows[c("fell", "sex")] <- list(rbinom(400, 1, 0.3), rep_len(c("f", "m"), 400))
  outcomes <- list(
    list(
      outcome = "fell", family = "binomial", null_difference = 0.1, alternative = "less", role = "primary",
      subgroups = "sex"
    ),
    list(outcome = "event", follow_up = "y", family = "survival", at = 20)
  )
  analysis <- list(cluster = "cluster", treatment = "trt", period = "period", correlation = "exch", outcomes = outcomes)
  results <- quietly(sw_analyse(c(analysis, adjust = "holm", adjust_for = list(c("fell", "event"))), rows))
  expect_match(sw_table(results, "results")$`p-value`[1], "[*]\u2020$")
  expect_false(any(grepl("*", sw_table(attr(results, "further"), "results")$`p-value`, fixed = TRUE)))
  report <- exported(results)
  expect_match(report$text, sprintf("primary outcome[^.]*risk difference was %.1f%%", 100 * results$difference[1]))
  expect_match(
    report$text, "fell \\([^)]*shown[^)]*\\)\\. [^:]*: the 95% confidence interval for the marginal risk difference"
  )
  expect_match(report$text, "risk difference by time 20.*event: Participants are analysed.*event: The correlations are")
  expect_match(
    report$methods[1], "margin of 10 percentage points, by a one-sided test at the 2.5% level in which lower"
  )
  expect_match(report$text, "Notes for the analyst.*both one-sided and two-sided")
  expect_match(report$methods[2], "risks by time 20 under")
})

test_that("a fit whose notes have no codes, as earlier releases saved it, gives the same report", {
  fit <- quietly(sw_fit(y ~ 1, sw_read(sw_example("recruitment")), correlation = "exch"))
  old <- fit
  old[c("rows", "facts")] <- NULL
  old$notes <- fit$notes[c("text", "kind")]
  outcome <- new_outcome(old, report_settings(old), NULL, NULL, environment())
  expect_equal(outcome$fit$notes, fit$notes)
  expect_equal(toString(old), toString(fit))
})

test_that("the flow diagram counts every row once, over as many pages as it needs", {
  rows <- sw_simulate(sw_scenario(sw_design(15, 16), size = 2, icc = 0.05, cac = 0.8), seed = 1)
  rows$trt[5] <- NA
  trial <- quietly(sw_trial(rows, "cluster", "trt", "period"))
  pages <- flow_pages(trial$flow)
  cells <- do.call(rbind, lapply(pages, function(page) flow_cells(trial$flow, page$sequences, page$periods)))
  expect_length(pages, 4)
  expect_equal(c(nrow(cells), sum(cells$analysed), sum(cells$left)), c(15 * 16, nrow(rows) - 1, 1))
})

test_that("the methods tell transition periods from scattered missing conditions", {
  data <- mixed_trial(size = 4)
  sentence <- function(rows) {
    trial <- suppressMessages(sw_trial(transform(data, trt = replace(trt, rows, NA)), "cluster", "trt", "period"))
    rows_sentence(trial$flow)
  }
  expect_match(sentence(data$since == 1 & data$period < 5), "Of those, 36 lie in whole cluster-periods", fixed = TRUE)
  expect_no_match(sentence(c(3, 50)), "transition")
})
