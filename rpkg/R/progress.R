# Shows how far long work has come. Each reporter is a list of report(share) and close().

progress_reporter <- function(caller = parent.frame()) {
  if (isNamespaceLoaded("progressr")) {
    step <- progressr::progressor(steps = 1000, envir = caller, on_exit = FALSE)
    sent <- 0
    advance <- function(share) {
      if (floor(1000 * share) > sent) step(amount = floor(1000 * share) - sent)
      sent <<- max(sent, floor(1000 * share))
    }
    return(list(report = advance, close = function() advance(1)))
  }
  console_bar()
}

# Appears after a second, in an interactive session. A share of 0 or 1 says nothing of the time left.
console_bar <- function(draw = interactive(), now = function() proc.time()[["elapsed"]]) {
  started <- now()
  since <- c(time = started, share = 0)
  last <- 0
  drawn <- FALSE
  clock <- function(seconds) sprintf("%.0f:%02.0f", round(seconds) %/% 60, round(seconds) %% 60)
  report <- function(share) {
    time <- now()
    if (share < last || share == 0) since <<- c(time = time, share = share)
    last <<- share
    if (!draw || time - started < 1) return(invisible())
    drawn <<- TRUE
    line <- if (share > since[["share"]] && share < 1) {
      left <- (time - since[["time"]]) * (1 - share) / (share - since[["share"]])
      sprintf("[%-30s] %3.0f%%  %s left", strrep("=", 30 * share), 100 * share, clock(left))
    } else {
      paste("Working...", clock(time - started))
    }
    cat(sprintf("\r%-55s", line), file = stderr())
  }
  list(report = report, close = function() if (drawn) cat("\r", strrep(" ", 55), "\r", sep = "", file = stderr()))
}
