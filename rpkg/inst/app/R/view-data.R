upload_megabytes <- 128

# Menus start at a column with one of these names, and are otherwise left for the user.
usual_names <- list(
  cluster = c("cluster", "id_cluster", "ward"), treatment = c("trt", "treatment"),
  period = "period", time = c("date", "time"), strata = character(), start = character()
)

data_ui <- function() {
  view(
    tagList(
      fileInput("file", paste0("Trial data (CSV or xlsx, up to ", upload_megabytes, " MB)"),
        accept = c(".csv", ".tsv", ".txt", ".xlsx", ".gz"), width = "100%"
      ),
      problem_box("file_problem"),
      uiOutput("sheet_menu"),
      more(
        "If the file is ambiguous",
        menu("date_order", "Date order", c(Detect = "", "Day first" = "dmy", "Month first" = "mdy")),
        menu("decimal", "Decimal mark", c(Detect = "", Point = ".", Comma = ",")),
        number("header_row", "Row of column names", NA, min = 1)
      ),
      actionButton("example", "Back to the example", class = "btn-sm"),
      hr(),
      menu("cluster", "Cluster"),
      menu("treatment", "Treatment"),
      menu("period", "Period"),
      menu("time", "Date or time of recruitment"),
      problem_box("trial_problem"),
      more(
        "More about the design",
        textInput("treated", "Label of the intervention, if unusual", width = "100%"),
        menu("calendar", "Periods are counted", c("On one calendar" = "", "From each cluster's start" = "cluster")),
        textInput("starts", "First day of each period", width = "100%", placeholder = "2024-01-01, 2024-02-01"),
        menu("strata", "Strata of the randomisation"),
        menu("start", "First intervention period, if unobserved")
      )
    ),
    uiOutput("data_summary"),
    picture("design"),
    uiOutput("data_tables"),
    code_box("data_code")
  )
}

first_guess <- function(columns) {
  lower <- tolower(columns)
  wanted <- usual_names
  if (all(c("id_cluster", "time", "cal", "trt") %in% lower)) {
    wanted[1:4] <- list("id_cluster", "trt", "time", "cal")
  }
  lapply(wanted, function(names) c(columns[stats::na.omit(match(names, lower))], "")[1])
}

# Freezing an input holds back what depends on it until the browser has sent the new value.
reset_input <- function(input, session, id, update, ...) {
  freezeReactiveValue(input, id)
  update(session, id, ...)
}

read_server <- function(input, output, session) {
  source <- reactiveVal(list(example = TRUE))
  replace <- function(new) {
    if (!is.null(source()$path)) unlink(source()$path)
    for (id in c("date_order", "decimal", "calendar")) reset_input(input, session, id, updateSelectInput, selected = "")
    for (id in c("treated", "starts", "header_row")) reset_input(input, session, id, updateTextInput, value = "")
    source(new)
  }
  observeEvent(input$file, replace(list(path = input$file$datapath, name = input$file$name)), priority = 2)
  observeEvent(input$example, replace(list(example = TRUE)), priority = 2)
  observeEvent(input$picked, priority = 2, if (input$picked > upload_megabytes * 2^20) {
    replace(list(error = paste("The file is over", upload_megabytes, "MB. Remove columns, or gzip it.")))
  })
  sheets <- reactive({
    if (is.null(source()$path)) character() else step(no_step(), "x", call("sw_sheets", source()$path))$value
  })
  output$sheet_menu <- renderUI(if (length(sheets()) > 1) menu("sheet", "Sheet", sheets()))
  read <- reactive({
    if (!is.null(source()$error)) return(c(no_step(source()$error), own = TRUE))
    if (isTRUE(source()$example)) return(step(no_step(), "data", quote(sw_read(sw_example("recruitment")))))
    sheet <- if (length(sheets()) > 1) c(intersect(input$sheet, sheets()), sheets())[1]
    reading <- function(file) {
      call_of("sw_read", file,
        sheet = sheet, date_order = input$date_order, decimal = input$decimal,
        header_row = if (isTruthy(input$header_row)) input$header_row
      )
    }
    result <- slow_step("Reading the file", no_step(), "data", reading(source()$name), reading(source()$path))
    if (!is.null(result$error)) {
      result$error <- sub(source()$path, source()$name, result$error, fixed = TRUE)
    }
    result
  })
  output$file_problem <- renderUI(own_problem(read()))
  list(step = read, source = source)
}

data_server <- function(input, output, session) {
  read <- read_server(input, output, session)
  columns <- reactive(as.character(names(read$step()$value)))
  observe(priority = 1, {
    guess <- first_guess(columns())
    for (id in names(guess)) {
      kept <- isolate(tryCatch(intersect(input[[id]], columns()), shiny.silent.error = function(frozen) NULL))
      reset_input(input, session, id, updateSelectInput,
        choices = c("(none)" = "", stats::setNames(columns(), columns())),
        selected = if (identical(known$columns, columns())) c(kept, "")[1] else guess[[id]]
      )
    }
    known$columns <- columns()
  })
  known <- new.env()
  roles <- reactive(list(
    cluster = input$cluster, treatment = input$treatment, period = input$period, time = input$time,
    treated = trimws(input$treated), calendar = input$calendar, start = input$start,
    period_starts = if (isTruthy(input$starts)) strsplit(trimws(input$starts), "[,; ]+")[[1]]
  ))
  trial <- reactive({
    if (is.null(read$step()$error) && !all(isTruthy(input$cluster), isTruthy(input$treatment))) {
      return(c(no_step("Choose the cluster, the treatment, and a period or a date in the Data view."), own = TRUE))
    }
    step(read$step(), "trial", do.call(call_of, c("sw_trial", quote(data), roles()), quote = TRUE))
  })
  banner <- reactive({
    if (isTRUE(read$source()$example)) {
      p(class = "source", span(class = "label label-primary", "Simulated example"), " These are not real patients.")
    } else {
      p(class = "source", "File: ", read$source()$name)
    }
  })
  show_data(output, read$step, trial, banner)
  list(read = read$step, trial = trial, roles = roles, columns = columns, banner = banner)
}

show_data <- function(output, read, trial, banner) {
  output$trial_problem <- renderUI(own_problem(trial()))
  output$data_summary <- renderUI({
    about <- trial()$value
    tagList(
      h2("Design"), banner(),
      if (!is.null(about)) {
        p(id = "counts", paste(
          format(about$people, big.mark = ","), "people in", length(about$clusters), "clusters over",
          about$periods, "periods."
        ))
      },
      notes(list(read(), trial()))
    )
  })
  output$design <- render_picture(
    function() plot(value(trial())), "The design: each cluster's condition and size in each period",
    function() grid_height(length(value(trial())$clusters))
  )
  output$data_tables <- renderUI({
    about <- value(trial())
    spans <- utils::head(about$calendar, 100)
    left <- utils::head(about$left_out, 20)
    tagList(
      h3("Period boundaries"),
      if (is.null(spans)) p("There are no dates to map.") else text_table(Filter(Negate(anyNA), list(
        Cluster = spans$cluster, Period = spans$period, "First day" = spans$first.day,
        "Last day" = spans$last.day, Days = spans$days
      ))),
      h3("Rows left out"),
      if (length(left) == 0) p("None.") else tagList(
        p(paste0(length(about$left_out), " rows have a missing value; the first ", length(left), " follow.")),
        text_table(c(list("Row of data" = left), utils::head(as.list(read()$value[left, , drop = FALSE]), 12)))
      )
    )
  })
  output$data_code <- renderText({
    value(trial())
    code_of(list(trial()), "trial", "plot(trial)")
  })
}
