test_that("an untidy export reads as the clean file does", {
  clean <- sw_read(sw_example("recruitment"))
  expect_s3_class(clean$cal, "Date")
  file <- withr::local_tempfile(fileext = ".csv")
  rows <- paste(
    clean$id_cluster, clean$time, format(clean$cal, "%d/%m/%Y"), clean$trt, chartr(".", ",", clean$y), sep = ";"
  )
  writeLines(c("Export of the trial", "", paste(names(clean), collapse = ";"), rows), file, sep = "\r\n")
  expect_identical(suppressMessages(sw_read(file)), clean)
})

test_that("what cannot safely be converted stays text", {
  file <- withr::local_tempfile(lines = c(
    "ward,seen,los,at", "007,01/02/2024,1,2024-01-01 08:30", "7,03/04/2024,<5,2024-01-02 09:00",
    "7,05/06/2024,2,2024-01-02 09:00", "8,05/06/2024,4,2024-01-02 09:00"
  ))
  expect_warning(expect_warning(data <- suppressMessages(sw_read(file)), "date_order"), "<5")
  expect_equal(data$ward, c("007", "7", "7", "8"))
  expect_equal(format(data$at[1], "%H:%M"), "08:30")
  expect_equal(suppressMessages(sw_read(file, date_order = "mdy", text = "los"))$seen[1], as.Date("2024-01-02"))
  expect_refused(sw_read(tempfile()), "file")
})

test_that("a relative path follows the working directory", {
  withr::local_dir(dirname(sw_example("disinvestment")))
  expect_equal(nrow(sw_read("disinvestment-summaries.csv")), 84)
})

test_that("a table that crosses in several parts is whole, and its notes come once", {
  file <- withr::local_tempfile(lines = c(
    paste(c("at", "ok", paste0("x", 1:108)), collapse = ";"),
    rep(paste(c("2024-01-31", "TRUE", 1:107, "0,5"), collapse = ";"), 20000)
  ))
  expect_message(data <- sw_read(file), "x108", class = "ctwedge_decimal_comma")
  expect_equal(dim(data), c(20000, 110))
  expect_equal(data[20000, 1:2], data.frame(at = as.Date("2024-01-31"), ok = TRUE, row.names = 20000L))
  expect_equal(unname(colMeans(data[-(1:2)])), c(1:107, 0.5))
})

test_that("awkward workbooks and an old Stata file are read", {
  skip_if_not_installed("haven")
  folder <- Filter(dir.exists, paste0(strrep("../", 4:6), "shared/data/files"))
  skip_if(length(folder) == 0, "The sample files are absent")
  at <- function(name) file.path(folder[1], name)
  expect_equal(sw_sheets(at("hidden-first.xlsx"), all = FALSE), "Final")
  expect_equal(sw_sheets(at("empty-first.xlsx"), all = FALSE), "Final")
  from <- function(sheet) suppressMessages(sw_read(at("numbered.xlsx"), sheet = sheet))$from[1]
  expect_equal(vapply(list(1, 2L, 3, "1"), from, ""), paste("sheet", c("Baseline", 1, 2, 1)))
  expect_equal(sw_read(at("alternate-styles.xlsx"))$sbp, 120:122)
  expect_warning(sw_read(at("uncalculated.xlsx")), "D2", class = "ctwedge_uncalculated_formulas")
  expect_identical(suppressWarnings(suppressMessages(sw_read(at("kinds.xlsx"))))$flag, c(TRUE, FALSE, TRUE))
  formats <- sw_read(at("formats.xlsx"))
  expect_equal(formats$elapsed_minutes, c("1:30:00", "3:00:00", "4:30:00"))
  expect_equal(formats$stamp_shown_as_time[1], as.POSIXct("2023-03-16 06:00", "UTC"))
  expect_equal(c(sw_read(at("other-name.xlsx"))$y, sw_read(at("mashup.xlsx"))$y), c(1, 2, 1, 2))
  expect_equal(sw_read(at("stata8.dta")), as.data.frame(haven::read_dta(at("stata8.dta"))), ignore_attr = TRUE)
})
