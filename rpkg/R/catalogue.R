#' List the options and their values
#'
#' Gives what a program needs to offer the options in a form, as the app does.
#'
#' @param kind `"model"` for the options of [sw_fit()] and [sw_effect()], `"scenario"` for those of
#'   [sw_scenario()], or `"search"` for those of [sw_design()] and [sw_search()].
#' @return A list. Its element `options` has, for each option, the `values`, the same in `words`, the
#'   `default` and the `help`. For a model there are two more elements. `families` says what each
#'   outcome family allows, such as its links, and what its mean is called. `structures` names the
#'   correlation structures that have any correlation (`clustered`), that have a cluster
#'   autocorrelation (`process`), and that need times (`continuous`).
#' @examples
#' sw_options()$options$correlation
#' names(sw_options("scenario")$options)
#' @export
sw_options <- function(kind = "model") {
  switch(check_choice(kind, c("model", "scenario", "search")),
    model = model_catalogue(),
    scenario = list(options = scenario_catalogue()),
    search = list(options = search_catalogue())
  )
}
