# The part of the Data view that reads a file.

upload_megabytes <- 128

# `roles` are where the menus start.
examples <- list(
  example = list(name = "recruitment", label = "Simulated example", about = "These are not real patients."),
  example_events = list(
    name = "events", label = "Real example", roles = list(count = "n", outcome = "adverse", family = "binomial"),
    about = "Events by ward and month in Trial 1 of Haines et al. (2017), PLOS Medicine 14(10): e1002412."
  )
)

file_ui <- function() {
  tagList(
    fileInput("file", "Trial data", width = "100%", accept = paste0(".", c(
      "csv", "tsv", "txt", "xlsx", "gz", "dta", "sav", "zsav", "por", "sas7bdat", "xpt"
    ))),
    p(class = "note", paste0("CSV, xlsx, Stata, SPSS or SAS, up to ", upload_megabytes, " MB. Or try an example:")),
    p(
      actionButton("example", "Continuous, with dates", class = "btn-xs"),
      actionButton("example_events", "Binary, as counts", class = "btn-xs")
    ),
    problem_box("file_problem"),
    uiOutput("sheet_menu"),
    when("file", "text", more(
      "If the file is ambiguous",
      menu("date_order", "Date order", c(Detect = "", "Day first" = "dmy", "Month first" = "mdy")),
      menu("decimal", "Decimal mark", c(Detect = "", Point = ".", Comma = ",")),
      number("header_row", "Row of column names", NA, min = 1)
    ))
  )
}

uploaded <- function(file) {
  if (!grepl("\\.(rds|rda|rdata)(\\.gz)?$", file$name, ignore.case = TRUE)) {
    return(list(path = file$datapath, name = file$name))
  }
  unlink(file$datapath)
  list(name = file$name, error = paste(
    "The app never loads R's own .rds and .rda files, because loading one can run any code that it holds.",
    "Save the data with write.csv(), and upload that."
  ))
}

file_server <- function(input, output, session) {
  source <- reactiveVal(list(example = examples$example))
  replace <- function(new) {
    if (!is.null(source()$path)) unlink(source()$path)
    for (id in c("date_order", "decimal")) reset_input(input, session, id, updateSelectInput, selected = "")
    reset_input(input, session, "header_row", updateTextInput, value = "")
    source(new)
  }
  observeEvent(input$file, replace(uploaded(input$file)), priority = 9)
  lapply(names(examples), function(id) observeEvent(input[[id]], replace(list(example = examples[[id]])), priority = 9))
  observeEvent(input$picked, priority = 9, if (input$picked > upload_megabytes * 2^20) {
    replace(list(error = paste("The file is over", upload_megabytes, "MB. Remove columns, or gzip it.")))
  })
  given <- applicable(input, output, "file", function() {
    path <- source()$path
    list(text = !is.null(path) && is.null(tryCatch(internal$foreign_format(path), error = function(problem) NULL)))
  })
  sheets <- reactive({
    if (is.null(source()$path)) character() else step(no_step(), "x", call("sw_sheets", source()$path))$value
  })
  output$sheet_menu <- renderUI(if (length(sheets()) > 1) menu("sheet", "Sheet", sheets()))
  read <- reactive({
    from <- source()
    if (!is.null(from$error)) return(refusal(from$error))
    if (!is.null(from$example)) return(step(no_step(), "data", bquote(sw_read(sw_example(.(from$example$name))))))
    sheet <- if (length(sheets()) > 1) c(intersect(input$sheet, sheets()), sheets())[1]
    options <- lapply(stats::setNames(nm = c("date_order", "decimal", "header_row")), given, "text")
    reading <- function(file) call_with("sw_read", c(list(file, sheet = sheet), options))
    result <- slow_step("Reading the file", no_step(), "data", reading(from$name), reading(from$path))
    if (!is.null(result$error)) result$error <- gsub(from$path, from$name, result$error, fixed = TRUE)
    result
  })
  output$file_problem <- renderUI(own_problem(read()))
  banner <- reactive({
    example <- source()$example
    if (!is.null(example)) {
      p(class = "source", span(class = "label label-primary", example$label), " ", example$about)
    } else if (!is.null(source()$name)) {
      p(class = "source", "File: ", source()$name)
    }
  })
  list(read = read, source = source, banner = banner)
}
