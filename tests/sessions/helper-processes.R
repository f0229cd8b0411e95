# Each test here starts R processes of its own.

root <- normalizePath("../..")

# Runs an expression in a new R process, where `scenario` and `data` are ready to be made.
in_new_r <- function(code, ..., env = character(), start = callr::r) {
  run <- function(code, values) {
    library(ctwedge)
    delayedAssign("scenario", sw_scenario(sw_design(8, 5), 10, icc = 0.2, cac = 0.5, correlation = "ctd"))
    delayedAssign("data", sw_simulate(scenario, 1))
    eval(code, values, environment())
  }
  arguments <- list(run, list(substitute(code), list(...)), env = c(callr::rcmd_safe_env(), env))
  do.call(start, c(arguments, if (identical(start, callr::r)) list(timeout = 180)))
}

wait_until <- function(condition, seconds = 90) {
  deadline <- Sys.time() + seconds
  while (!condition() && Sys.time() < deadline) Sys.sleep(0.05)
  testthat::expect_true(condition())
}
