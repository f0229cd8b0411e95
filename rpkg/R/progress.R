# Shows how far long work has come. Each reporter is a list of report(share) and close().

progress_reporter <- function(caller = parent.frame()) {
  if (isNamespaceLoaded("progressr")) {
    step <- progressr::progressor(steps = 1000, envir = caller, on_exit = FALSE)
    sent <- 0
    estimate <- console_bar(draw = FALSE)
    advance <- function(share) {
      if (!interactive()) estimate$report(share)
      if (floor(1000 * share) > sent) step(amount = floor(1000 * share) - sent)
      sent <<- max(sent, floor(1000 * share))
    }
    return(list(report = advance, close = function() advance(1)))
  }
  console_bar()
}

# Java needs some seconds to reach its full speed, and work of under a minute needs no warning.
estimate_after <- 5
long_work <- 60

duration <- function(seconds) {
  units <- c(seconds = 1, minutes = 60, hours = 3600, days = 86400)
  unit <- units[max(1, which(seconds >= 2 * units))]
  paste(format(signif(round(seconds / unit), 2), scientific = FALSE), names(unit))
}

# Judges the time left by the pace of the loop under way, which is `timed` for so many seconds. A share of 0 or 1
# says nothing of the time left, which is then 0.
pace_keeper <- function(now) {
  started <- now()
  since <- c(time = started, share = 0)
  last <- 0
  function(share) {
    time <- now()
    if (share < last || share == 0) since <<- c(time = time, share = share)
    last <<- share
    timed <- time - since[["time"]]
    known <- share > since[["share"]] && share < 1
    left <- if (known) timed * (1 - share) / (share - since[["share"]]) else 0
    list(elapsed = time - started, timed = timed, left = left)
  }
}

# Appears after a second, in an interactive session. A script gets one line if the work will be long.
console_bar <- function(draw = interactive(), now = function() proc.time()[["elapsed"]]) {
  pace <- pace_keeper(now)
  drawn <- FALSE
  told <- FALSE
  clock <- function(seconds) sprintf("%.0f:%02.0f", round(seconds) %/% 60, round(seconds) %% 60)
  report <- function(share) {
    state <- pace(share)
    if (all(!draw, !told, state$timed >= estimate_after, state$left > long_work)) {
      told <<- TRUE
      cat("ctwedge: this will take about ", duration(state$left), " more.\n", sep = "", file = stderr())
    }
    if (!draw || state$elapsed < 1) return(invisible())
    drawn <<- TRUE
    line <- if (state$left > 0) {
      sprintf("[%-30s] %3.0f%%  %s left", strrep("=", 30 * share), 100 * share, clock(state$left))
    } else {
      paste("Working...", clock(state$elapsed))
    }
    cat(sprintf("\r%-55s", line), file = stderr())
  }
  list(report = report, close = function() if (drawn) cat("\r", strrep(" ", 55), "\r", sep = "", file = stderr()))
}
