d <- tidy_trial()
some <- seq(10, 1200, by = 40)
clean <- fit_small(d)
with_columns <- function(...) replace(d, names(list(...)), list(...))

test_that("labels outrank codes, and the fit shows what it took as treated", {
  skip_if_not_installed("haven")
  expect_equal(round(coef(clean)[["effect"]], 4), 0.4881)
  expect_equal(clean$treated, "trt = 1")
  for (labels in list(
    c(Intervention = 0, "Usual care" = 1), c(Bundle = 0, "Standard of care" = 1), c(Yes = 0, No = 1),
    c("New treatment" = 0, "Standard treatment" = 1), c("Post-intervention" = 0, "Pre-intervention" = 1),
    c(Intervention = 0, "No intervention" = 1), c(Intervention = 0)
  )) {
    fit <- fit_small(with_columns(trt = haven::labelled(1 - d$trt, labels)))
    expect_same_fit(fit, clean)
    expect_equal(fit$treated, paste0("trt = 0 (", names(labels)[1], ")"))
    expect_equal(fit$format, 2L)
  }
  arms <- with_columns(trt = haven::labelled(2 - d$trt, c(Drama = 1, Music = 2)))
  expect_refused(fit_small(arms), "'1 (Drama)' and '2 (Music)'")
  for (treated in list("Drama", 1)) expect_same_fit(fit_small(arms, treated = treated), clean)
  hint <- with_columns(trt = haven::labelled(d$trt, c("Old practice" = 0, "Infection control bundle" = 1)))
  expect_refused(fit_small(hint), "option 'treated'")
  text <- with_columns(trt = haven::labelled(c("a", "b")[2 - d$trt], c(Intervention = "a", Control = "b")))
  expect_same_fit(fit_small(text), clean)
  expect_same_fit(fit_small(text, treated = "a"), clean)
})

test_that("codes that are the wrong way round are noticed from the design", {
  expect_warns(fit_small(with_columns(trt = 1 - d$trt)), "wrong sign")
  expect_warns(fit_small(with_columns(trt = d$trt + 1), treated = 1), "wrong sign")
  expect_quiet(fit_small(with_columns(trt = 1 - d$trt), treated = 1))
  expect_quiet(fit_small(with_columns(trt = 1 - d$trt), treated = 0))
})

test_that("a labelled outcome says which value is the event", {
  skip_if_not_installed("haven")
  binary <- function(...) fit_small(with_columns(e = haven::labelled(...)), e ~ 1, family = "binomial")
  expect_equal(binary(1 * (d$y > 0), c(Dead = 0, Alive = 1))$event, "e = 1 (Alive)")
  expect_same_fit(binary(2 - (d$y > 0), c(Yes = 1, No = 2)), fit_small(d, y > 0 ~ 1, family = "binomial"))
  expect_refused(binary(1 + (d$y > 0), c(Alive = 1, Dead = 2)), "'event'")
})

test_that("several phases can be treated", {
  phases <- with_columns(trt = d$trt * (1 + (d$period > 3)))
  expect_refused(fit_small(phases), "option 'treated' the values 1, 2")
  expect_same_fit(fit_small(phases, treated = c(1, 2)), clean)
  expect_refused(fit_small(phases, treated = c(1, 3)), "'3'")
})

test_that("declared missing values are missing wherever they are used, and undeclared ones are noticed", {
  skip_if_not_installed("haven")
  coded <- replace(d$los, some, 999)
  holes <- with_columns(los = replace(d$los, some, NA))
  declared <- list(haven::labelled_spss(coded, na_values = 999), haven::labelled_spss(coded, na_range = c(900, Inf)))
  for (los in declared) {
    for (formula in c(log(los) ~ 1, los > 5 ~ 1, y ~ sqrt(los) * sex)) {
      expect_same_fit(fit_small(with_columns(los = los), formula), fit_small(holes, formula))
    }
    expect_equal(nobs(fit_small(with_columns(los = los), subset = los > 0)), 1170)
  }
  expect_equal(round(coef(fit_small(holes, log(los) ~ 1))[["effect"]], 4), 0.1135)
  for (formula in c(los ~ 1, log(los) ~ 1, y ~ los, y ~ log(los))) {
    expect_warns(fit_small(with_columns(los = coded), formula), "999 in 30 of its rows")
    refused <- haven::labelled(replace(d$los, some, 7), c(Refused = 7))
    expect_warns(fit_small(with_columns(los = refused), formula), "labelled 'Refused'")
  }
})

test_that("period codes that skip or wrap give the clean fit or a warning", {
  coded <- function(...) fit_small(with_columns(period = c(...)[d$period]))
  expect_warns(coded(11, 12, 1, 2, 3), "every treated cluster leaves the intervention at once")
  expect_warns(coded(12, 1, 2, 3, 4), "In the order 12, 1, 2, 3, 4")
  expect_warns(coded(3, 4, 1, 5, 2), "In the order 3, 4, 1, 5, 2")
  expect_warns(fit_small(with_columns(period = ordered(month.abb[d$period]))), "Jan, Feb, Mar, Apr, May")
  expect_same_fit(coded(202350, 202351, 202352, 202401, 202402), clean)
  expect_same_fit(coded("2020-W51", "2020-W52", "2020-W53", "2021-W01", "2021-W02"), clean)
  expect_same_fit(coded("Nov-23", "Dec-23", "Jan-24", "Feb-24", "Mar-24"), clean)
  expect_refused(coded("Nov-15", "Dec-15", "Jan-15", "Feb-15", "Mar-15"), "no clear order")
  expect_same_fit(coded(20231101, 20231201, 20240101, 20240201, 20240301), clean)
  expect_warns(coded(2311, 2312, 2401, 2402, 2403), "between periods 2312 and 2401")
  expect_warns(coded(20233, 20234, 20241, 20242, 20243), "between periods 20234 and 20241")
  expect_warns(coded(0, 3, 6, 9, 12), "Nobody at all was seen")
  expect_quiet(coded(1, 2, 3, 5, 6))
  expect_quiet(coded("2020-01", "2020-02", "2020-11", "2020-12", "2021-01"))
  expect_warns(coded(45292, 45323, 45352, 45383, 45413), "look like dates")
  serials <- with_columns(period = c(45292, 45323, 45352, 45383, 45413)[d$period])
  expect_same_fit(fit_small(serials, date_origin = "excel"), clean)
})

test_that("cluster numbers that sites reuse are noticed, and can be nested", {
  wards <- with_columns(hospital = (d$cluster - 1) %/% 6 + 1, cluster = (d$cluster - 1) %% 6 + 1)
  expect_warns(fit_small(wards[names(d)]), "holds both conditions in several periods")
  expect_warns(fit_small(wards[names(d)], time = "time"), "holds both conditions in several periods")
  expect_warns(fit_small(wards[1200:1, ]), "'hospital' first")
  expect_same_fit(sw_fit(y ~ 1, wards, c("hospital", "cluster"), "trt", "period"), clean)
  alike <- with_columns(hospital = (d$cluster - 1) %% 3, cluster = (d$cluster - 1) %/% 3)
  expect_warns(fit_small(alike), "'hospital' first")
  expect_quiet(fit_small(with_columns(site = d$age %% 3)))
  expect_warns(fit_small(with_columns(cluster = paste(d$cluster, d$period))), "more than one period")
  second <- suppressWarnings(fit_small(wards[wards$hospital == 2, ], effect = "exposure"))
  expect_same_fit(suppressWarnings(fit_small(wards, effect = "exposure", subset = hospital == 2)), second)
})

test_that("a stray condition or an unnamed cluster is noticed", {
  expect_warns(fit_small(with_columns(trt = replace(d$trt, 45, 0))), "'1' holds both conditions in period 3")
  expect_warns(fit_small(with_columns(cluster = replace(d$cluster, 1:30, "N/A"))), "cluster named 'N/A'")
  expect_warns(fit_small(with_columns(cluster = replace(d$cluster, 1, 21)), subset = period < 5), "only row 1")
  expect_quiet(fit_small(d, subset = -(2:100)))
})

test_that("a start may be written as the periods are", {
  months <- with_columns(period = sprintf("2024-%02d", d$period), first = sprintf("2024-%02d", (d$cluster + 5) %/% 3))
  kept <- months$period != months$first | d$cluster > 2
  expect_same_fit(
    fit_small(months[kept, ], effect = "exposure", start = "first"), fit_small(d, effect = "exposure", subset = kept)
  )
})

test_that("text among numbers is an error that names it", {
  spoilt <- with_columns(age = replace(d$age, some, "UNK"))
  for (formula in c(y ~ age, y ~ age * sex, y ~ log(age), y ~ I(age > 60), age ~ 1, y ~ .)) {
    expect_refused(fit_small(spoilt, formula), "Row 10 of column 'age' is 'UNK'")
  }
  expect_refused(fit_small(spoilt, subset = age >= 65), "'UNK'")
  expect_warns(fit_small(with_columns(age = factor(spoilt$age)), y ~ age), "beside 'UNK'")
  expect_warns(fit_small(with_columns(age = as.character(d$age)), y ~ age), "numbers as text")
  expect_quiet(fit_small(spoilt, y ~ factor(age)))
  expect_quiet(fit_small(with_columns(births = c("0", "1", "2", "3+")[d$age %% 4 + 1]), y ~ births))
})

test_that("64-bit integers are read from their bits", {
  skip_if_not_installed("bit64")
  long <- c("0", "-1", "61", NA, "2147483648", "-4294967296", "9007199254740993", "-9223372036854775807")
  expect_equal(integer64_values(bit64::as.integer64(long), exact = TRUE), long)
  wide <- with_columns(age = bit64::as.integer64(d$age), cluster = bit64::as.integer64("9007199254740992") + d$cluster)
  for (formula in c(y ~ age, y ~ log(age), age ~ 1)) expect_same_fit(fit_small(wide, formula), fit_small(d, formula))
  expect_warns(fit_small(with_columns(cluster = 2^53 + d$cluster)), "too long")
})

test_that("serial numbers are offered as dates, and instants keep their period in any zone", {
  dated <- with_columns(date = as.Date("2024-01-01") + floor(28 * d$time))
  expected <- fit_small(dated, time = "date", correlation = "ctd")
  dated$serial <- as.double(dated$date) + 25569
  expect_refused(fit_small(dated, time = "serial"), "look like dates")
  expect_refused(sw_trial(dated, "cluster", "trt", time = "serial"), "'date origin'")
  expect_same_fit(fit_small(dated, time = "serial", date_origin = "excel", correlation = "ctd"), expected)
  expect_refused(fit_small(dated, time = "date", date_origin = "excel"), "Leave it out")

  dated$instant <- as.POSIXct("2024-01-01", tz = "Australia/Sydney") + 86400 * 14 * d$time
  starts <- as.POSIXct("2024-01-01", tz = "Australia/Sydney") + 86400 * 14 * 0:5
  for (zone in c("Australia/Sydney", "UTC", "America/Los_Angeles")) {
    shown <- .POSIXct(starts, zone)
    trial <- suppressMessages(sw_trial(dated, "cluster", "trt", time = "instant", period_starts = shown))
    expect_equal(trial_frame(trial$columns)$time, d$time)
  }
})

test_that("rows that are not people are noticed", {
  means <- aggregate(cbind(y, time) ~ cluster + period + trt, d, mean)
  expect_warns(fit_small(means), "rows may be summaries")
  expect_warns(fit_small(means[-5]), "rows may be summaries")
  expect_quiet(sw_trial(means, "cluster", "trt", "period"))
  expect_false(any(grepl("summaries", warnings_of(fit_small(d[seq(7, 1200, 20), ], time = "time")))))
  cells <- cbind(means, n = 20, sd = aggregate(y ~ cluster + period + trt, d, sd)$y)
  expect_refused(fit_small(cells, I(y / 10) ~ 1, count = "n", sd = "sd"), "a transformation of means")
  expect_warns(fit_small(transform(means[1:3], y = 1:60 %% 7, n = 20 + cluster)), "'n' as their 'trials'")
  expect_refused(fit_small(cells, count = "n"), "both `count` and `sd`")

  days <- with_columns(day = ceiling(28 * d$time))
  expect_warns(sw_trial(days, "cluster", "trt", time = "day"), "only about every 28")
  expect_warns(sw_trial(days, "cluster", "trt", period = "day"), "only about every 28")
  expect_warns(sw_trial(with_columns(week = ceiling(4 * d$time)), "cluster", "trt", time = "week"), "about every 4")
  expect_warns(sw_trial(with_columns(step = d$period - 1), "cluster", "trt", time = "step"), "0 and 1 both fall")

  visit <- ave(d$y, d$cluster, d$period, FUN = seq_along)
  expect_warns(fit_small(with_columns(id = visit)), "give 'id' as the 'person'")
  expect_warns(fit_small(with_columns(Patient_No = paste(d$cluster, visit))), "'Patient_No' as the 'person'")
  expect_quiet(fit_small(with_columns(id = 1:1200)))
  expect_quiet(fit_small(with_columns(id = d$cluster)))
})
