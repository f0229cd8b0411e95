savers <- list(
  dta = function(...) haven::write_dta(...),
  sav = function(...) haven::write_sav(...),
  zsav = function(...) haven::write_sav(..., compress = "zsav"),
  sas7bdat = function(...) suppressWarnings(haven::write_sas(...)),
  xpt = function(...) haven::write_xpt(..., name = "trial")
)

# As each program would hold it: labels that outrank their codes, and five more rows that are declared missing.
saved_as <- function(format, trial) {
  data <- rbind(trial, trial[1:5, ])[c("ward", "period", "trt", "los")]
  extra <- nrow(trial) + 1:5
  spss <- format %in% c("sav", "zsav")
  data$los[extra] <- if (spss) c(999, 999, -1, -2, -9) else haven::tagged_na(if (format == "dta") "a" else "A")
  if (spss) data$los <- haven::labelled_spss(data$los, c(Refused = 999, Lost = -9), 999, c(-9, -1))
  if (format == "dta") data$los <- haven::labelled(data$los, c(Refused = haven::tagged_na("a")))
  # SAS keeps labels in a catalogue, which haven cannot write.
  if (spss || format == "dta") data$trt <- haven::labelled(1 - data$trt, c(Intervention = 0, "Usual care" = 1))
  file <- tempfile()
  savers[[format]](data, file)
  file
}

expect_same_fit <- function(trial) {
  effect <- function(data) sw_effect(suppressMessages(sw_fit(los ~ 1, data, "ward", "trt", "period")))
  for (format in names(savers)) {
    testthat::expect_message(data <- sw_read(saved_as(format, trial)), "5 in 'los'")
    testthat::expect_equal(data$los, c(trial$los, rep(NA, 5)))
    testthat::expect_equal(suppressWarnings(effect(data)), effect(trial), tolerance = 1e-10, ignore_attr = TRUE)
  }
}

test_that("Stata, SPSS and SAS files give the fit of the plain data", {
  skip_if_not_installed("haven")
  data <- sw_simulate(sw_scenario(sw_design(8, 5), 10, icc = 0.2, cac = 0.5, effect = 1), 1)
  expect_same_fit(data.frame(ward = data$cluster, period = data$period, trt = data$trt, los = data$y + 10))
})

test_that("so does the real trial", {
  skip_if_not_installed("haven")
  # R CMD check runs these tests a folder or two deeper.
  file <- paste0(strrep("../", 4:6), "shared/data/disinvestment.csv")
  skip_if_not(any(file.exists(file)), "The real trial's rows are absent")
  expect_same_fit(read.csv(file[file.exists(file)][1]))
})

test_that("labels, dates and empty text are kept as what they are, and options apply or are refused", {
  skip_if_not_installed("haven")
  file <- tempfile()
  haven::write_sav(path = file, data.frame(
    arm = haven::labelled_spss(c(1, 2, 9), c(Control = 1, Treated = 2, Unknown = 9), 9),
    day = as.Date("2024-01-31") + 0:2, ward = c("A", "", "B")
  ))
  data <- suppressMessages(sw_read(file))
  expect_identical(class(data), "data.frame")
  expect_equal(attr(data$arm, "labels"), c(Control = 1, Treated = 2))
  expect_equal(data$day, as.Date("2024-01-31") + 0:2)
  expect_equal(data$ward, c("A", NA, "B"))
  expect_equal(suppressMessages(sw_read(file, text = "arm"))$arm, c("Control", "Treated", NA))
  expect_equal(sw_sheets(file), character())
  expect_refused(sw_read(file, decimal = ","), "`decimal` does not apply")
  writeBin(readBin(file, "raw", 200), file)
  expect_refused(sw_read(file), "complete")
})

test_that("R's own files are refused, with the reason", {
  file <- tempfile()
  data <- data.frame(y = 1:3)
  for (compress in list(TRUE, FALSE, "xz", "bzip2")) {
    for (ascii in c(FALSE, TRUE)) {
      saveRDS(data, rds <- paste0(file, ".rds"), ascii = ascii, compress = compress)
      expect_refused(sw_read(rds), "can run code")
      save(data, file = (rda <- paste0(file, ".RData")), ascii = ascii, compress = compress)
      expect_refused(sw_read(rda), "can run code")
    }
  }
})

test_that("a value with two labels keeps the first, and an old Stata file's unused byte is ignored", {
  skip_if_not_installed("haven")
  file <- tempfile()
  arm <- haven::labelled(c(1, 2, 1), c(Control = 1, Treated = 2))
  attr(arm, "labels") <- c(Control = 1, Usual = 1, Treated = 2)
  haven::write_sav(list2DF(list(arm = arm)), file)
  expect_warning(data <- sw_read(file, text = "arm"), "'Control' and 'Usual'", class = "ctwedge_repeated_value_label")
  expect_equal(data$arm, c("Control", "Treated", "Control"))
  haven::write_dta(data.frame(los = 1:3), file, version = 8)
  writeBin(replace(readBin(file, "raw", file.size(file)), 4, as.raw(28)), file)
  expect_equal(sw_read(file)$los, 1:3)
})
