# Inputs whose values, defaults and help come from the core, and inputs that apply only sometimes.

catalogues <- new.env()

# Java starts with the first page, after the app has set its memory.
catalogue <- function(kind = "model") {
  if (is.null(catalogues[[kind]])) catalogues[[kind]] <- sw_options(kind)
  catalogues[[kind]]
}

option <- function(name, kind = "model") catalogue(kind)$options[[name]]

# What the core says of a family under a link, by default its first.
family_facts <- function(family, link = NULL) {
  links <- catalogue()$families[[family]]
  links[[if (isTRUE(link %in% names(links))) link else 1]]
}

# The first family of which a fact is true.
family_with <- function(fact) Find(function(family) isTRUE(family_facts(family)[[fact]]), option("family")$values)

capitalised <- function(text) paste0(toupper(substring(text, 1, 1)), substring(text, 2))

choices_of <- function(about, values = unlist(about$values)) {
  stats::setNames(values, capitalised(unlist(about$words)[match(values, unlist(about$values))]))
}

with_help <- function(input, label, help) {
  mark <- tags$summary("?", `aria-label` = paste("About", label))
  div(class = "helped", input, tags$details(class = "help", mark, help))
}

# `blank` names a first entry that leaves the option out of the call.
option_menu <- function(id, label, about, selected = about$default, blank = NULL) {
  choices <- c(if (!is.null(blank)) stats::setNames("", blank), choices_of(about))
  with_help(menu(id, label, choices, if (is.null(blank)) selected else ""), label, about$help)
}

option_number <- function(id, label, about, value = NA, ...) with_help(number(id, label, value, ...), label, about$help)

# A value for a call, which need not repeat the default.
unless_usual <- function(value, about) if (!identical(value, about$default)) value

# Values such as "spline4" end in a number that may be changed.
renumbered <- function(value, number) if (isTruthy(number)) sub("[0-9]+$", number, value) else value

# One list of flags decides both which inputs a view shows and which it reads, so a hidden input
# never reaches a call. The result reads an input, or gives NULL where it does not apply.
applicable <- function(input, output, view, find) {
  flags <- reactive(lapply(find(), isTRUE))
  output[[paste0(view, "_applies")]] <- reactive(flags())
  outputOptions(output, paste0(view, "_applies"), suspendWhenHidden = FALSE)
  function(id, flag = id) if (flags()[[flag]]) filled(input[[id]])
}

when <- function(view, flag, ...) {
  conditionalPanel(sprintf("output.%s_applies && output.%1$s_applies.%s", view, flag), ...)
}

# Freezing an input holds back what depends on it until the browser has sent the new value.
reset_input <- function(input, session, id, update, ...) {
  # The new value may be made from the old, which cannot be read once it is frozen.
  arguments <- list(session, id, ...)
  freezeReactiveValue(input, id)
  do.call(update, arguments)
}

# An input's value, without depending on it, and even while it is frozen.
peek <- function(input, id) isolate(tryCatch(input[[id]], shiny.silent.error = function(frozen) NULL))

column_choices <- function(columns, none = "(none)") c(stats::setNames("", none), stats::setNames(columns, columns))

# A column's distinct values, named by their labels; NULL if there are more than `most`.
values_of <- function(x, most = 30) {
  labels <- attr(x, "labels", exact = TRUE)
  values <- unique(if (is.null(labels)) x else as.vector(unclass(x)))
  if (length(values) == 0 || sum(!is.na(values)) > most) return(NULL)
  values <- sort(values)
  text <- as.character(values)
  known <- match(values, labels)
  stats::setNames(values, ifelse(is.na(known), text, paste0(names(labels)[known], " (", text, ")")))
}

# A value travels to the browser as its place in the list, and so comes back unchanged.
value_choices <- function(values) stats::setNames(as.character(seq_along(values)), names(values))

chosen_values <- function(values, places) {
  chosen <- unname(values[intersect(as.integer(places), seq_along(values))])
  if (is.numeric(chosen)) as.double(chosen) else if (is.logical(chosen)) chosen else as.character(chosen)
}

# The columns whose few whole numbers may be codes for categories. Two values need no such choice.
coded_columns <- function(data, names) {
  Filter(function(name) {
    values <- values_of(data$column(name))
    is.numeric(values) && length(values) > 2 && all(values == round(values)) && !has_labels(data$column(name))
  }, as.character(names))
}

# Value labels mark numbers as codes, if every value has one.
has_labels <- function(x) {
  labels <- attr(x, "labels", exact = TRUE)
  length(labels) > 0 && all(unclass(x) %in% c(NA, labels))
}

# The expression for the data, with those of these columns as factors that were ticked as categories.
with_categories <- function(input, names) {
  coded <- union(intersect(input$categories, input$covariates), intersect(input$compared_categories, input$compared))
  coded <- intersect(names, coded)
  if (length(coded) == 0) quote(data) else bquote(replace(data, .(coded), lapply(data[.(coded)], factor)))
}

# New columns to tick, of which those already ticked stay so.
offer_ticks <- function(input, session, id, columns) {
  reset_input(input, session, id, updateCheckboxGroupInput,
    choices = stats::setNames(columns, columns), selected = intersect(peek(input, id), columns)
  )
}
