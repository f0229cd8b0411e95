# The allocation of named clusters to a design, in the Planning view and in the Search view.

allocation_ui <- function(prefix) {
  id <- function(name) paste0(prefix, name)
  more(
    "Allocate named clusters to this design",
    div(
      class = "narrow",
      pair(
        textAreaInput(id("allocate_names"), "Clusters, one a line", rows = 6, width = "100%"),
        textAreaInput(id("allocate_strata"), "Their strata, if any", rows = 6, width = "100%")
      ),
      number(id("allocate_seed"), "Seed of the allocation", NA)
    ),
    uiOutput(id("allocation"))
  )
}

# `design` is the expression for the design among the objects of the step `before`.
allocation_server <- function(input, output, prefix, before, design) {
  id <- function(name) paste0(prefix, name)
  allocation <- reactive({
    clusters <- lines_of(input[[id("allocate_names")]])
    if (length(clusters) == 0) return(no_step())
    if (any(grepl("\t", clusters, fixed = TRUE))) {
      return(refusal("These look like two columns. Paste the clusters into one box, and their strata into the other."))
    }
    seed <- input[[id("allocate_seed")]]
    if (!isTruthy(seed)) return(prompt("Give a seed that nobody could have foreseen, and keep it."))
    step(before(), "allocation", call_of(
      "sw_allocate", design, clusters, strata = lines_of(input[[id("allocate_strata")]]), seed = seed
    ))
  })
  output[[id("allocation")]] <- renderUI({
    value(before())
    table <- allocation()$value
    if (is.null(table)) return(problem(allocation()))
    shown <- table[names(table) != "seed"]
    tagList(
      text_table(stats::setNames(shown, capitalised(names(shown)))), notes(list(allocation())),
      save_button(id("save_allocation"), "The allocation (CSV)")
    )
  })
  output[[id("save_allocation")]] <- save_csv("allocation", function() value(allocation()))
  allocation
}
