# Menus start at a column with one of these names, and are otherwise left for the user.
usual_names <- list(
  cluster = c("cluster", "id_cluster", "ward"), treatment = c("trt", "treatment"),
  period = "period", time = c("date", "time")
)

column_menus <- c(names(usual_names), "person", "household", "site", "count", "strata", "start", "cluster_start")

data_ui <- function() {
  view(
    tagList(
      file_ui(),
      hr(),
      menu("cluster", "Cluster"),
      menu("treatment", "Treatment"),
      when("data", "treated", ticks("treated", "Values that mean the intervention")),
      menu("period", "Period"),
      menu("time", "Date or time of recruitment"),
      when("data", "one_period", checkboxInput("one_period", "The trial has only one period")),
      when("data", "date_origin", menu("date_origin", "These numbers are", c(
        "Not dates" = "", "Excel dates" = "excel", "Excel dates from 1904" = "excel1904",
        "Stata or SAS dates" = "stata", "R dates" = "r"
      ))),
      problem_box("trial_problem"),
      more(
        "Cohorts, counts and sites",
        menu("person", "Participant, if seen more than once"),
        when("data", "household", menu("household", "Household, if each numbers its own participants")),
        menu("count", "Participants in a row, if more than one"),
        menu("site", "Site, if each numbers its own clusters"),
        menu("strata", "Strata of the randomisation"),
        menu("start", "First intervention period, if unobserved")
      ),
      when("data", "dated", more(
        "The calendar",
        menu("calendar", "Periods are counted", c("On one calendar" = "", "From each cluster's start" = "cluster")),
        when("data", "cluster_start", menu("cluster_start", "Each cluster's start date")),
        when("data", "starts", textInput(
          "starts", "First day of each period, or of the first", width = "100%", placeholder = "2024-01-01, 2024-02-01"
        )),
        when("data", "period_length", textInput(
          "period_length", "Length of a period", width = "100%", placeholder = "28 days, or 1 month"
        ))
      )),
      filter_ui()
    ),
    uiOutput("data_rows"),
    uiOutput("data_summary"),
    picture("design"),
    uiOutput("data_tables"),
    code_box("data_code")
  )
}

first_guess <- function(columns, preset) {
  lower <- tolower(columns)
  wanted <- usual_names
  if (all(c("id_cluster", "time", "cal", "trt") %in% lower)) {
    wanted[1:4] <- list("id_cluster", "trt", "time", "cal")
  }
  c(lapply(wanted, function(names) columns[stats::na.omit(match(names, lower))]), preset)
}

# A new file starts afresh. Reading the same file in another way keeps the choices that still exist.
follow_columns <- function(input, session, data) {
  known <- new.env()
  observe(priority = 7, {
    columns <- data$columns()
    same <- identical(known$columns, columns)
    guess <- first_guess(columns, isolate(data$source()$example$roles))
    for (id in c(column_menus, filters)) {
      reset_input(input, session, id, updateSelectInput,
        choices = column_choices(columns),
        selected = c(if (same) intersect(peek(input, id), columns) else guess[[id]], "")[1]
      )
    }
    known$columns <- columns
  })
  observeEvent(data$source(), priority = 7, ignoreInit = TRUE, {
    for (id in c("calendar", "date_origin")) reset_input(input, session, id, updateSelectInput, selected = "")
    for (id in c("starts", "period_length")) reset_input(input, session, id, updateTextInput, value = "")
    reset_input(input, session, "one_period", updateCheckboxInput, value = FALSE)
  })
}

# The arguments that sw_trial() shares with the other functions of data.
roles_server <- function(input, output, session, data) {
  conditions <- reactive(values_of(data$column(input$treatment), 12))
  plain <- reactive(all(names(conditions()) %in% c("0", "1", "FALSE", "TRUE")))
  observe(priority = 5, if (!plain()) {
    reset_input(input, session, "treated", updateCheckboxGroupInput,
      choices = value_choices(conditions()), selected = character()
    )
  })
  starts <- reactive(if (isTruthy(input$starts)) strsplit(trimws(input$starts), "[,; ]+")[[1]])
  given <- applicable(input, output, "data", function() {
    time <- data$column(input$time)
    # No trial has a thousand periods, so such numbers may be dates.
    serial <- is.numeric(time) && any(time > 1000, na.rm = TRUE)
    dated <- !is.null(time) && (!is.numeric(time) || (serial && isTruthy(input$date_origin)))
    own <- dated && input$calendar == "cluster"
    list(
      treated = !plain(), date_origin = serial, dated = dated, cluster_start = own, starts = dated && !own,
      household = isTruthy(input$person), one_period = !isTruthy(input$period) && !isTruthy(input$time),
      period_length = if (own) isTruthy(input$cluster_start) else dated && length(starts()) == 1
    )
  })
  subset <- filter_server(input, output, session, data)
  reactive(list(
    cluster = c(filled(input$site), input$cluster), treatment = input$treatment, period = input$period,
    time = input$time, treated = chosen_values(conditions(), given("treated")), date_origin = given("date_origin"),
    calendar = given("calendar", "dated"), period_starts = if (!is.null(given("starts"))) starts(),
    cluster_start = given("cluster_start"), period_length = given("period_length"), start = input$start,
    person = c(given("household"), filled(input$person)), count = input$count, subset = subset()
  ))
}

data_server <- function(input, output, session) {
  data <- file_server(input, output, session)
  data$columns <- reactive(as.character(names(data$read()$value)))
  data$column <- function(name) if (isTruthy(name)) data$read()$value[[name]]
  follow_columns(input, session, data)
  data$roles <- roles_server(input, output, session, data)
  data$trial <- reactive({
    if (!is.null(data$read()$error)) return(passed_on(data$read()))
    timed <- isTruthy(input$period) || isTruthy(input$time) || input$one_period
    if (!all(isTruthy(input$cluster), isTruthy(input$treatment), timed)) {
      return(prompt("Choose the cluster, the treatment, and a period or a date in the Data view."))
    }
    if (is.character(data$roles()$subset)) return(refusal(data$roles()$subset))
    step(data$read(), "trial", call_with("sw_trial", c(quote(data), data$roles())))
  })
  show_data(output, data)
  data
}

# Warnings about the data follow them into every view, and mere notes stay in the Data view.
data_warnings <- function(data) {
  said <- c(data$read()$notes, data$trial()$notes)
  notes(list(list(notes = Filter(function(note) note$kind == "warning", said))))
}

# A very wide file would make the page slow.
rows_table <- function(data, rows, most = 40) {
  text_table(c(list("Row of data" = rows), lapply(utils::head(as.list(data), most), `[`, rows)))
}

show_data <- function(output, data) {
  trial <- data$trial
  output$trial_problem <- renderUI(own_problem(trial()))
  output$data_rows <- renderUI({
    rows <- data$read()$value
    tagList(
      h2("Data"), div(id = "data_source", data$banner()),
      if (!is.null(rows)) list(
        p(paste0("The first of ", whole(nrow(rows)), " rows, in ", ncol(rows), " columns:")),
        div(id = "first_rows", rows_table(rows, seq_len(min(5, nrow(rows)))))
      )
    )
  })
  output$data_summary <- renderUI({
    about <- trial()$value
    tagList(
      notes(list(data$read())),
      if (!is.null(about)) list(h3("Design"), p(id = "counts", toString(about))),
      notes(list(trial()), list(data$read()), skipped = c("calendar_mapped", "calendar_inferred"))
    )
  })
  output$design <- render_picture(
    function() plot(value(trial())), "The design: each cluster's condition and size in each period"
  )
  output$data_tables <- renderUI({
    about <- value(trial())
    left <- utils::head(about$left_out, 20)
    calendar <- if (!is.null(about$calendar)) sw_table(about, "calendar")
    tagList(
      if (!is.null(calendar)) {
        list(h3(sub("[.]$", "", attr(calendar, "caption"))), text_table(utils::head(calendar, 100)))
      },
      h3("Rows left out"),
      if (length(left) == 0) p("None.") else tagList(
        result_table(about, "exclusions"),
        p(if (length(left) < length(about$left_out)) "The first 20 of them:" else "They are:"),
        rows_table(data$read()$value, left)
      )
    )
  })
  output$data_code <- renderText({
    value(trial())
    code_of(list(trial()), "trial", "plot(trial)")
  })
}
