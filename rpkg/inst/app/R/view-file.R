# The part of the Data view that reads a file.

upload_megabytes <- 128

# `roles` are where the menus start.
examples <- list(
  example = list(name = "recruitment", label = "Simulated example", about = "These are not real patients."),
  example_events = list(
    name = "events", label = "Real example", roles = list(count = "n", outcome = "adverse"),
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
    when("file", "sheet", menu("sheet", "Sheet")),
    when("file", "text", more(
      "If the file is ambiguous",
      menu("date_order", "Date order", c(Detect = "", "Day first" = "dmy", "Month first" = "mdy")),
      menu("decimal", "Decimal mark", c(Detect = "", Point = ".", Comma = ",")),
      number("header_row", "Row of column names", NA, min = 1)
    ))
  )
}

# Each session's upload, by the session's token. It outlives the session for long enough to reload the page.
uploads <- new.env()

reload_seconds <- function() getOption("ctwedge.app_reload", 60)

forget_upload <- function(token) {
  if (is.null(uploads[[token]])) return(invisible())
  unlink(dirname(uploads[[token]]$path), recursive = TRUE)
  rm(list = token, envir = uploads)
}

# Shiny deletes its own copy as soon as the session ends.
keep_upload <- function(token, path, name) {
  forget_upload(token)
  kept <- file.path(tempfile("upload"), basename(path))
  dir.create(dirname(kept), mode = "0700")
  file.copy(path, kept)
  uploads[[token]] <- list(path = kept, name = name)
}

uploaded <- function(token, file) {
  on.exit(unlink(file$datapath))
  if (!grepl("\\.(rds|rda|rdata)(\\.gz)?$", file$name, ignore.case = TRUE)) {
    return(keep_upload(token, file$datapath, file$name))
  }
  list(name = file$name, error = paste(
    "The app never loads R's own .rds and .rda files, because loading one can run any code that it holds.",
    "Save the data with write.csv(), and upload that."
  ))
}

example_source <- function(id) list(example = examples[[id]], id = id)

# The data that this browser tab had before it was reloaded.
resumed <- function(token, earlier) {
  if (isTRUE(earlier$example %in% names(examples))) return(example_source(earlier$example))
  if (isTRUE(earlier$token %in% names(uploads))) {
    return(keep_upload(token, uploads[[earlier$token]]$path, uploads[[earlier$token]]$name))
  }
  list(name = earlier$name, lost = TRUE, error = "Upload the file again, and its settings will come back.")
}

source_server <- function(input, session) {
  source <- reactiveVal(example_source("example"))
  replace <- function(new) {
    if (is.null(new$path)) forget_upload(session$token)
    for (id in c("date_order", "decimal")) reset_input(input, session, id, updateSelectInput, selected = "")
    reset_input(input, session, "header_row", updateTextInput, value = "")
    source(new)
    session$sendCustomMessage("source", list(token = session$token, name = new$name, example = new$id, lost = new$lost))
  }
  observeEvent(input$file, replace(uploaded(session$token, input$file)), priority = 9)
  observeEvent(input$resume, replace(resumed(session$token, input$resume)), priority = 9, once = TRUE)
  lapply(names(examples), function(id) observeEvent(input[[id]], replace(example_source(id)), priority = 9))
  observeEvent(input$picked, priority = 9, if (input$picked > upload_megabytes * 2^20) {
    replace(list(error = paste("The file is over", upload_megabytes, "MB. Remove columns, or gzip it.")))
  })
  session$onSessionEnded(function() later::later(function() forget_upload(session$token), reload_seconds()))
  source
}

# The sheet that sw_read() would take comes first, and hidden or empty ones last.
sheets_of <- function(path) {
  if (!is.null(path)) step(no_step(), "x", bquote(union(sw_sheets(.(path), all = FALSE), sw_sheets(.(path)))))$value
}

file_server <- function(input, output, session) {
  source <- source_server(input, session)
  sheets <- reactive(sheets_of(source()$path))
  observe(priority = 8, if (length(sheets()) > 1) {
    reset_input(input, session, "sheet", updateSelectInput, choices = sheets(), selected = sheets()[1])
  })
  given <- applicable(input, output, "file", function() {
    statistical <- grepl("\\.(dta|z?sav|por|sas7bdat|xpt)$", source()$name, ignore.case = TRUE)
    list(text = !is.null(source()$path) && !statistical, sheet = length(sheets()) > 1)
  })
  read <- reactive({
    from <- source()
    if (!is.null(from$error)) return(if (isTRUE(from$lost)) prompt(from$error) else refusal(from$error))
    if (!is.null(from$example)) return(step(no_step(), "data", bquote(sw_read(sw_example(.(from$example$name))))))
    options <- lapply(stats::setNames(nm = c("date_order", "decimal", "header_row")), given, "text")
    reading <- function(file) call_with("sw_read", c(list(file, sheet = given("sheet")), options))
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
