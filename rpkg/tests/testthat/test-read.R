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
