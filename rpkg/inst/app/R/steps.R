# A view's results come from running the very calls that it shows, so the two cannot drift apart.
# Users' text enters those calls only as strings and names, and is never parsed.

no_step <- function(error = NULL) list(objects = list(), code = character(), error = error)

# Runs `name <- call` after an earlier step. `run` differs from `call` only for an upload's path.
step <- function(before, name, call, run = call) {
  if (!is.null(before$error)) return(no_step(before$error))
  notes <- list()
  keep <- function(kind, restart) {
    function(condition) {
      notes[[length(notes) + 1]] <<- list(kind = kind, text = trimws(conditionMessage(condition)))
      invokeRestart(restart)
    }
  }
  result <- tryCatch(
    withCallingHandlers(
      list(value = eval(run, before$objects, as.environment("package:ctwedge"))),
      message = keep("note", "muffleMessage"), warning = keep("warning", "muffleWarning")
    ),
    error = function(problem) no_step(conditionMessage(problem))
  )
  if (!is.null(result$error)) return(c(result, own = TRUE))
  before$objects[[name]] <- result$value
  line <- paste(name, "<-", paste(trimws(deparse(call, 70), "right"), collapse = "\n"))
  list(value = result$value, notes = notes, objects = before$objects, code = c(before$code, line))
}

slow_step <- function(label, ...) {
  withProgress(step(...), message = label, value = 0.5)
}

# A call without the arguments that were left empty.
call_of <- function(name, ...) {
  arguments <- Filter(function(x) !is.null(x) && !identical(x, ""), list(...))
  as.call(c(as.name(name), lapply(arguments, function(x) if (is.integer(x)) as.double(x) else x)))
}

# A step's value. Without one the output goes blank, so nothing from earlier data stays.
value <- function(step) {
  req(is.null(step$error))
  step$value
}

code_of <- function(steps, ...) {
  lines <- unique(unlist(lapply(steps, `[[`, "code")))
  paste(c("library(ctwedge)", lines, ...), collapse = "\n")
}
