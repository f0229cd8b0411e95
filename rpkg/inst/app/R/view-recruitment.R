recruitment_ui <- function() {
  view(
    tagList(
      number("panels", "Columns of panels (blank: automatic)", NA, min = 1, max = 20),
      number("bandwidth", "Smoothing, in periods", 0.15, min = 0.02, max = 2, step = 0.05),
      p(class = "note", "If rows are counts by day or week, name their column of participants in the Data view."),
      hr(),
      menu("figure_format", "Format", c(PDF = "pdf", SVG = "svg", PNG = "png")),
      number("figure_width", "Width (cm)", 18, min = 5, max = 100),
      number("figure_height", "Height (cm)", 14, min = 5, max = 100),
      uiOutput("figure_button")
    ),
    h2("Recruitment over time"),
    uiOutput("recruitment_banner"),
    problem_box("recruitment_problem"),
    picture("curves"),
    uiOutput("shift"),
    picture("timing"),
    code_box("recruitment_code")
  )
}

recruitment_server <- function(input, output, data) {
  curves <- reactive(step(data$trial(), "curves", call_of("plot", quote(trial), "curves",
    columns = filled(input$panels), bandwidth = input$bandwidth
  )))
  shift <- reactive({
    arguments <- c(quote(data), data$roles(), strata = input$strata, seed = 1)
    slow_step("Testing recruitment", data$trial(), "shift", call_with("sw_recruitment", arguments))
  })
  output$recruitment_problem <- renderUI(problem(curves()))
  output$recruitment_banner <- renderUI(tagList(data$banner(), data_warnings(data)))
  output$curves <- render_picture(
    function() value(curves()), "Each cluster's rate of recruitment, under control and under intervention"
  )
  output$shift <- renderUI({
    value(curves())
    tests <- shift()$value$tests
    tagList(
      h3("Does recruitment change with the intervention?"),
      problem(shift()),
      if (!is.null(tests)) tagList(
        p(shift()$value$description, "The Analysis view has one."),
        div(id = "shift_tests", result_table(shift()$value, "recruitment")),
        notes(list(shift()), list(data$trial()))
      ),
      h3("Timing within the period")
    )
  })
  output$timing <- render_picture(function() {
    value(curves())
    plot(data$trial()$value, "timing")
  }, "The share of participants in each tenth of the period, by condition")
  size <- reactive(c(input$figure_width, input$figure_height))
  output$figure_button <- renderUI({
    value(curves())
    if (length(size()) == 2 && isTRUE(all(size() >= 5 & size() <= 100))) {
      downloadButton("figure", "Download the curves", icon = NULL)
    } else {
      problem(list(error = "Give a width and a height from 5 to 100 cm."))
    }
  })
  output$figure <- downloadHandler(
    function() paste0("recruitment.", match.arg(input$figure_format, c("pdf", "svg", "png"))),
    function(file) sw_save(value(curves()), file, size()[1] / 2.54, size()[2] / 2.54)
  )
  output$recruitment_code <- renderText({
    value(curves())
    code_of(list(curves(), shift()), "curves", if (is.null(shift()$error)) "shift", "plot(trial, \"timing\")")
  })
}
