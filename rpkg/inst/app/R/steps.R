# A view's results come from running the very calls that it shows, so the two cannot drift apart.
# Users' text enters those calls only as strings and names, and is never parsed.

no_step <- function(error = NULL) list(objects = list(), code = character(), error = error)

# A call's `value` and `notes`, or its `error`. It also runs in other processes, so it uses nothing of the app's.
run_call <- function(call, objects, report = function(share) NULL) {
  notes <- list()
  keep <- function(kind, restart) {
    function(condition) {
      note <- list(kind = kind, text = trimws(conditionMessage(condition)), code = condition[["code"]])
      notes[[length(notes) + 1]] <<- note
      invokeRestart(restart)
    }
  }
  tryCatch(
    withCallingHandlers(
      {
        value <- eval(call, objects, as.environment("package:ctwedge"))
        list(value = value, notes = notes)
      },
      message = keep("note", "muffleMessage"), warning = keep("warning", "muffleWarning"),
      ctwedge_progress = function(progress) report(progress$share)
    ),
    error = function(problem) list(error = conditionMessage(problem))
  )
}

# The step that follows `before`, given the result of `name <- call`.
next_step <- function(before, name, call, result) {
  if (!is.null(result$error)) return(refusal(result$error))
  before$objects[[name]] <- result$value
  line <- paste(name, "<-", paste(trimws(deparse(call, 70), "right"), collapse = "\n"))
  list(name = name, value = result$value, notes = result$notes, objects = before$objects, code = c(before$code, line))
}

# Runs `name <- call` after an earlier step.
step <- function(before, name, call) {
  if (!is.null(before$error)) return(passed_on(before))
  next_step(before, name, call, run_call(call, before$objects))
}

# A step that may take long. `run` differs from `call` only for an upload's path.
slow_step <- function(label, before, name, call, run = call) {
  if (is.null(before$error)) return(next_step(before, name, call, job_result(name, label, run, before$objects)))
  forget_job(name)
  passed_on(before)
}

# A step that runs only once its button is pressed, and is forgotten when its inputs change.
on_request <- function(pressed, label, before, name, call) {
  asked <- reactiveVal()
  ask <- function(request) {
    forget_job(name)
    asked(request)
  }
  observeEvent(pressed(), ask(list(call = call(), before = before(), press = pressed())))
  observe(priority = 1, {
    if (!is.null(asked()) && !identical(asked()[1:2], list(call = call(), before = before()))) ask(NULL)
  })
  reactive(slow_step(label, req(asked())$before, name, asked()$call))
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

# The numbers in a box of text. What is not a number goes as NA, so that the package asks for one.
numbers_in <- function(text) {
  if (isTruthy(text)) suppressWarnings(as.numeric(strsplit(trimws(text), "[,; ]+")[[1]]))
}

lines_of <- function(text) Filter(nzchar, trimws(strsplit(text, "\n", fixed = TRUE)[[1]]))

# Named numbers as a call of c(), or nothing if all are blank.
numbers_of <- function(...) {
  call <- call_with("c", lapply(list(...), filled))
  if (length(call) > 1) call
}

# A failure that the view itself finds.
refusal <- function(text) c(no_step(text), own = TRUE)

# What the user has yet to choose. It stops the later steps, but is not shown as an error.
prompt <- function(text) c(refusal(text), prompt = TRUE)

passed_on <- function(failed) c(no_step(failed$error), prompt = isTRUE(failed$prompt))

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
