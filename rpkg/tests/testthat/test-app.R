# The app may use only what its users have, so that it needs no change when the package's insides do.

inside_uses <- function(code, own = character()) {
  used <- unique(all.names(code))
  defined <- unlist(lapply(code, function(line) if (identical(line[[1]], quote(`<-`))) all.names(line[[2]])))
  hidden <- setdiff(ls(asNamespace("ctwedge")), c(getNamespaceExports("ctwedge"), defined, own))
  called <- codetools::findGlobals(as.function(list(as.call(c(quote(`{`), as.list(code))))), merge = FALSE)$functions
  c(
    intersect(used, c(":::", "asNamespace", "getNamespace", "getFromNamespace", "loadNamespace")),
    intersect(called, hidden)
  )
}

test_that("the app reaches nothing inside the package", {
  skip_if_not_installed("shiny")
  skip_if_not_installed("codetools")
  files <- dir(system.file("app", package = "ctwedge"), "[.]R$", full.names = TRUE, recursive = TRUE)
  expect_gt(length(files), 10)
  expect_equal(inside_uses(do.call(c, lapply(files, parse)), getNamespaceExports("shiny")), character())
  expect_equal(
    inside_uses(expression(f <- function(x) ctwedge:::dash, g <- function() ask_java())), c(":::", "ask_java")
  )
})

test_that("the options list each family's facts", {
  options <- sw_options()
  expect_setequal(names(options$families), options$options$family$values)
  expect_equal(options$options$correlation$default, formals(sw_fit)$correlation)
  expect_equal(options$families$binomial$logit$mean, "risk")
  expect_true("attrition" %in% names(sw_options("scenario")$options))
  expect_refused(sw_options("plot"), "kind")
})
