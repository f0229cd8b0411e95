dated_trial <- local({
  data <- mixed_trial(size = 10)[c("cluster", "period", "trt", "age")]
  withr::with_seed(2, {
    data$date <- as.Date("2024-01-01") + 28 * (data$period - 1) + sample(0:27, nrow(data), replace = TRUE)
    data$days <- sample(70, nrow(data), replace = TRUE)
    data$died <- stats::rbinom(nrow(data), 1, 0.4)
  })
  data
})

# The columns of a trial, as sw_fit() would send them.
follow_up_trial <- function(data, formula = Surv(days, died) ~ age, event = NULL, time = "date", person = NULL, ...) {
  roles <- list(cluster = "cluster", treatment = "trt", period = "period", time = time, person = person)
  starts <- if (identical(time, "date")) as.Date("2024-01-01") + 28 * 0:5
  trial <- model_columns(formula, data, trial_columns(data, roles, NULL, starts, "common"), event)
  with_outcome_options(trial, list(...), NULL)
}

intervals <- function(...) {
  table <- trial_intervals(follow_up_trial(...))
  table <- table[order(table$row, table$start), c("row", "period", "trt", "start", "stop", "y", "cause")]
  data.frame(lapply(table, as.double))
}

follow_up_notes <- function(...) {
  notes <- suppressWarnings(suppressMessages(describe_trial(follow_up_trial(...))))$notes
  stats::setNames(notes$text, notes$code)
}

test_that("follow-up is split as survSplit splits it on the calendar", {
  skip_if_not_installed("survival")
  data <- dated_trial
  data$row <- seq_len(nrow(data))
  data$noon <- as.double(data$date - as.Date("2024-01-01")) + 0.5
  data$from <- data$noon + ifelse(data$row %% 3 == 0, data$days / 2, 0)
  data$to <- data$noon + data$days
  cut <- survival::survSplit(data, cut = 28 * 1:4, start = "from", end = "to", event = "died", episode = "current")
  now <- as.double(cut$current >= 2 + (cut$cluster - 1) %% 4)
  expected <- data.frame(
    row = cut$row, period = cut$current, trt = now, start = cut$from - cut$noon, stop = cut$to - cut$noon,
    y = cut$died, cause = cut$died
  )
  late <- Surv(from - noon, days, died) ~ age
  expect_equal(intervals(data, late, crossover = "switch"), expected)
  expect_equal(intervals(data, late, crossover = "censor"), expected[now == cut$trt, ], ignore_attr = TRUE)
  expect_equal(intervals(data)$stop, data$days)

  past <- now != cut$trt
  share <- sum((cut$to - cut$from)[past]) / sum((cut$to - cut$from)[cut$trt == 0])
  notes <- follow_up_notes(data, late)
  words <- sprintf("^%d participants .* %.1f%% of", length(unique(cut$row[past])), 100 * share)
  expect_match(notes[["follow_up_past_switch"]], words)
  expect_true("crossover_dilutes" %in% names(notes))
  expect_false("crossover_dilutes" %in% names(follow_up_notes(data, crossover = "entry")))
  expect_equal(trial_frame(follow_up_trial(data, crossover = "switch")), trial_frame(follow_up_trial(data)))
})

test_that("a switch within a period splits follow-up on its day", {
  data <- dated_trial
  own <- data$cluster == 1
  day <- min(data$date[own & data$date > as.Date("2024-02-10")])
  data$trt[own] <- as.double(data$date[own] >= day)
  pieces <- intervals(data, crossover = "switch")
  pieces <- pieces[own[pieces$row], ]
  moment <- as.double(data$date[pieces$row] - day) + 0.5
  expect_true(all(ifelse(pieces$trt == 1, moment + pieces$start >= 0, moment + pieces$stop <= 0)))
  expect_equal(c(tapply(pieces$stop - pieces$start, pieces$row, sum)), data$days[own], ignore_attr = TRUE)
})

test_that("every form of a time-to-event outcome gives the same rows", {
  skip_if_not_installed("survival")
  data <- dated_trial
  expected <- intervals(data)
  data$exit <- data$date + data$days
  data$stored <- survival::Surv(data$days, data$died)
  data$word <- c("censored", "dead")[data$died + 1]
  forms <- list(
    stored ~ 1, survival::Surv(event = died, time = days) ~ 1, Surv(exit, died) ~ 1, Surv(exit - date, died == 1) ~ 1,
    Surv(days, died + 1) ~ 1, Surv(days, word) ~ 1, Surv(0 * days, days, died) ~ 1
  )
  for (form in forms) expect_equal(intervals(data, form), expected)
  expect_equal(intervals(data, Surv(days, 2 - died) ~ 1, event = 1), expected)
})

test_that("competing events are told from censoring", {
  skip_if_not_installed("survival")
  data <- dated_trial
  data$code <- data$days %% 3
  data$status <- factor(data$code, 0:2, c("in hospital", "died", "discharged"))
  data$stored <- survival::Surv(data$days, data$status)
  for (form in list(Surv(days, status) ~ 1, stored ~ 1)) {
    pieces <- intervals(data, form, event = "discharged")
    expect_equal(pieces$cause, data$code)
    expect_equal(pieces$y, as.double(data$code == 2))
  }
  expect_equal(intervals(data, Surv(days, code) ~ 1, event = 1, censored = 2)$cause, c(1, 2, 0)[data$code + 1])
  ended <- data[data$code > 0, ]
  expect_equal(intervals(ended, Surv(days, status) ~ 1, event = "died")$cause, ended$code)
  expect_equal(intervals(ended, Surv(days, code) ~ 1, event = 1, censored = "none")$cause, ended$code)
  expect_refused(intervals(data, Surv(days, code) ~ 1), "name the one to analyse as the 'event'")
  expect_refused(intervals(data, Surv(days, status) ~ 1, event = "in hospital"), "marks censoring")
})

test_that("bad follow-up is refused by its row or its cause", {
  data <- dated_trial
  changed <- function(...) {
    data[7, names(list(...))] <- list(...)
    data
  }
  expect_refused(intervals(changed(days = -1)), "Row 7 of column 'days' is '-1', but a length")
  expect_refused(intervals(changed(days = 0, died = 1)), "Row 7 of column 'days' is '0', so its event")
  expect_equal(intervals(changed(days = 0, died = 0))$row, seq_len(nrow(data))[-7])
  expect_refused(intervals(changed(died = 9)), "Row 7 of column 'died' is '9'")
  expect_refused(intervals(changed(days = -2), Surv(date + days, died) ~ 1), "before the entry on")
  expect_equal(intervals(changed(days = 0), Surv(date + days, died) ~ 1)$stop[7], 0.5)
  expect_refused(intervals(data, Surv(days + 1, days, died) ~ 1), "before its start")
  expect_refused(intervals(data, Surv(days, days + 1, type = "interval2") ~ 1), "only right censoring")
  expect_refused(intervals(data, time = NULL, crossover = "switch"), "Give the dates of entry as the time")
  expect_refused(intervals(data, Surv(date + days, died) ~ 1, time = NULL), "need dates of entry")
  expect_refused(intervals(data, Surv(date, died) ~ 1), "both the time of recruitment and the follow-up")
  expect_refused(intervals(data, died ~ 1, crossover = "switch"), "no follow-up is given")
  expect_refused(fit_small(data, Surv(days, died) ~ 1, family = "binomial"), "Use the family survival")
})

test_that("a person column joins the rows of one participant", {
  data <- transform(dated_trial, id = seq_along(days), start = 0)
  pieces <- rbind(transform(data, days = days / 2, died = 0), transform(data, start = days / 2))
  late <- Surv(start, days, died) ~ age
  trial <- suppressWarnings(suppressMessages(describe_trial(follow_up_trial(pieces, late, person = "id"))))
  expect_identical(trial$rows$words, "1200 follow-up intervals of 600 participants")
  expect_false(trial$cohort)
  expect_refused(intervals(pieces, person = "id"), "overlaps that in row")
  expect_refused(intervals(transform(pieces, died = 1), late, person = "id"), "followed beyond their event")
})

test_that("a fit to split follow-up is coxph's on the same pieces", {
  skip_if_not_installed("survival")
  data <- dated_trial
  strata <- survival::strata
  fit <- function(...) {
    fit_small(data, Surv(days, died) ~ age, time = "date", period_starts = as.Date("2024-01-01") + 28 * 0:5, ...)
  }
  for (crossover in c("switch", "censor")) {
    pieces <- intervals(data, crossover = crossover)
    pieces$age <- data$age[pieces$row]
    peer <- survival::coxph(survival::Surv(start, stop, y) ~ trt + age + strata(period), pieces)
    cox <- suppressMessages(update(fit(crossover = crossover, breaks = 30), approach = "gee"))
    expect_within(unname(coef(cox)[c("effect", "age")]), unname(coef(peer)), 1e-6)
    expect_equal(cox$rows$words, "600 participants")
  }
})

test_that("a value that only elimination makes censoring is doubted", {
  data <- dated_trial
  doubted <- function(...) "censoring_doubtful" %in% names(follow_up_notes(data, ...))
  data$end <- c("discharged", "died")[data$died + 1]
  expect_true(doubted(Surv(days, died + 1) ~ 1, event = 1))
  expect_true(doubted(Surv(days, end) ~ 1, event = "discharged"))
  expect_true(doubted(Surv(days, factor(end)) ~ 1, event = "discharged"))
  expect_false(doubted(Surv(days, end) ~ 1, event = "discharged", censored = "none"))
  expect_false(doubted(Surv(days, died + 1) ~ 1))
  expect_false(doubted(Surv(days, factor(died)) ~ 1))
  expect_equal(intervals(data, Surv(days, factor(c("survived", "died")[died + 1])) ~ 1)$y, data$died)
  expect_refused(intervals(data, Surv(days, factor(end)) ~ 1), "reads like an event")
})

test_that("follow-up on the calendar, or in another unit, is noticed", {
  data <- transform(dated_trial, day = as.double(date - min(date)), exit = date + days)
  expect_refused(intervals(data, Surv(day, day + days, died) ~ 1, crossover = "switch"), "counts days on the calendar")
  expect_refused(intervals(data, Surv(date, exit, died) ~ 1), "Surv(exit, status)")
  expect_refused(intervals(data, Surv(date, exit, died) ~ 1, time = NULL), "Surv(exit, status)")
  in_days <- function(formula) !"follow_up_unit" %in% names(follow_up_notes(data, formula, crossover = "switch"))
  expect_false(in_days(Surv(days / 365, died) ~ 1))
  expect_false(in_days(Surv(days / 30, died) ~ 1))
  expect_true(in_days(Surv(days, died) ~ 1))
})
