source(file.path(root, "tests/api/describe.R"), local = TRUE)

released <- function(name) readLines(file.path(root, "tests/api", name))[-1]

test_that("released R functions keep their arguments, in order and with their defaults", {
  expect_gt(length(released("r.txt")), 40)
  expect_equal(r_breaks(released("r.txt"), describe_r()), character())
})

test_that("only additions at the end pass for R", {
  breaks <- function(arguments, name = "f") {
    length(r_breaks("f function (a, b = 1, ...) NULL", paste0(name, " function (", arguments, ") NULL"))) > 0
  }
  expect_false(breaks("a, b = 1, c = 2, ..., d = 3"))
  expect_false(breaks("a = NULL, b = 1, ..."))
  expect_true(breaks("a, b = 1, ...", name = "g"))
  for (changed in c("a, c = 2, b = 1, ...", "a, b = 2, ...", "a, b, ...", "a, b = 1", "a, b = 1, c, ...")) {
    expect_true(breaks(changed), label = changed)
  }
})

test_that("released subcommands and flags remain", {
  expect_gt(length(released("command.txt")), 100)
  expect_equal(setdiff(released("command.txt"), describe_command(file.path(root, "bin/ctwedge"))), character())
})
