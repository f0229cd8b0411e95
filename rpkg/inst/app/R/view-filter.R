# The part of the Data view that chooses rows. A column of few values is ticked, and any other is
# given limits.

filters <- paste0("filter", 1:3)

filter_ui <- function() {
  more("Use only some rows", lapply(filters, function(id) {
    when(
      id, "column",
      menu(id, if (id == filters[1]) "Choose rows by" else "And by"),
      when(id, "values", ticks(paste0(id, "_values"), "Keep")),
      when(id, "limits", pair(
        textInput(paste0(id, "_from"), "From", width = "100%"), textInput(paste0(id, "_to"), "To", width = "100%")
      )),
      when(id, "text", textInput(paste0(id, "_text"), "Keep the value", width = "100%"))
    )
  }))
}

# A comparison with a limit, or a string that says what is wrong with the limit.
limit_test <- function(name, x, operator, text) {
  if (is.null(text)) return(NULL)
  text <- trimws(text)
  if (is.numeric(x)) {
    limit <- suppressWarnings(as.numeric(text))
    if (is.finite(limit)) return(call(operator, as.name(name), limit))
  } else if (grepl("^\\d{4}-\\d\\d-\\d\\d$", text) && !is.na(as.Date(text, "%Y-%m-%d"))) {
    column <- if (inherits(x, "Date")) as.name(name) else call("as.Date", as.name(name))
    return(call(operator, column, call("as.Date", text)))
  }
  paste0("'", text, "' is no limit for ", name, ". Give ", if (is.numeric(x)) "a number." else "a date, as 2024-01-31.")
}

one_filter <- function(id, input, output, session, data) {
  part <- function(name) paste0(id, "_", name)
  earlier <- filters[seq_len(match(id, filters) - 1)]
  shown <- reactive(all(vapply(earlier, function(other) isTruthy(input[[other]]), TRUE)))
  column <- reactive(if (shown()) data$column(input[[id]]))
  values <- reactive(values_of(column(), 12))
  observe(priority = 5, {
    if (!is.null(column())) {
      choices <- value_choices(values())
      reset_input(input, session, part("values"), updateCheckboxGroupInput, choices = choices, selected = choices)
      for (box in part(c("from", "to", "text"))) reset_input(input, session, box, updateTextInput, value = "")
    }
  })
  given <- applicable(input, output, id, function() {
    many <- !is.null(column()) && is.null(values())
    list(
      column = shown(), values = !is.null(values()),
      limits = many && !is.character(column()), text = many && is.character(column())
    )
  })
  reactive({
    if (is.null(column())) return(list())
    name <- input[[id]]
    kept <- chosen_values(values(), given(part("values"), "values"))
    compared <- if (inherits(column(), c("Date", "POSIXt"))) call("as.character", as.name(name)) else as.name(name)
    if (length(kept) == 0 && !is.null(values())) return(list(paste0("Tick the values of ", name, " to keep.")))
    text <- given(part("text"), "text")
    c(
      if (length(kept) < length(values())) call("%in%", compared, kept),
      if (!is.null(text)) call("==", compared, text),
      limit_test(name, column(), ">=", given(part("from"), "limits")),
      limit_test(name, column(), "<=", given(part("to"), "limits"))
    )
  })
}

# The `subset` of a call; a string if a filter is at fault.
filter_server <- function(input, output, session, data) {
  each <- lapply(filters, one_filter, input, output, session, data)
  reactive({
    tests <- do.call(c, lapply(each, function(filter) as.list(filter())))
    faults <- Filter(is.character, tests)
    if (length(faults) > 0) faults[[1]] else Reduce(function(left, right) call("&", left, right), tests)
  })
}
