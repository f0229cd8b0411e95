# A view's results come from running the very calls that it shows, so the two cannot drift apart.
# Users' text enters those calls only as strings and names, and is never parsed.

# The app shares the core's catalogue of options, and the wording of its tables, with the package.
internal <- asNamespace("ctwedge")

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
  list(name = name, value = result$value, notes = notes, objects = before$objects, code = c(before$code, line))
}

# A step that shows its label, and how far it has come once the core knows.
slow_step <- function(label, ...) with_bar(label, step(...))

with_bar <- function(label, work) {
  report <- function(progress) {
    if (progress$share > 0) setProgress(progress$share, detail = paste0(round(100 * progress$share), "%"))
  }
  withProgress(withCallingHandlers(work, ctwedge_progress = report), message = label, value = 0.05)
}

# A step that runs only once its button is pressed, and is forgotten when its inputs change.
on_request <- function(pressed, label, before, name, call) {
  done <- reactiveVal()
  observeEvent(pressed(), done(list(
    call = call(), before = before(), step = slow_step(label, before(), name, call())
  )))
  reactive({
    req(done())
    req(identical(done()$call, call()), identical(done()$before, before()))
    done()$step
  })
}

# A call without the arguments that were left empty.
call_of <- function(name, ...) {
  call_with(name, list(...))
}

call_with <- function(name, arguments) {
  arguments <- Filter(function(x) length(x) > 0 && !identical(x, ""), arguments)
  as.call(c(as.name(name), lapply(arguments, function(x) if (is.integer(x)) as.double(x) else x)))
}

# What is in a box that may be left blank.
filled <- function(x) if (isTruthy(x)) x

# Named numbers as a call of c(), or nothing if all are blank.
numbers_of <- function(...) {
  call <- call_with("c", lapply(list(...), filled))
  if (length(call) > 1) call
}

# A failure that the view itself finds.
refusal <- function(text) c(no_step(text), own = TRUE)

# A step's value. Without one the output goes blank, so nothing from earlier data stays.
value <- function(step) {
  req(is.null(step$error))
  step$value
}

code_of <- function(steps, ...) {
  lines <- unique(unlist(lapply(steps, `[[`, "code")))
  paste(c("library(ctwedge)", lines, ...), collapse = "\n")
}

# The code of the steps that succeeded, and then a line that shows each one's value.
shown_code <- function(steps, show = "%s") code_of(steps, sprintf(show, unlist(lapply(steps, `[[`, "name"))))
