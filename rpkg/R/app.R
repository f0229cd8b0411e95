#' The Shiny app
#'
#' Shows a trial's recruitment, analyses it and plans the next, with the R code for each view. It
#' needs no network. Uploads of up to 128 MB stay in their own session, and are deleted when it ends.
#'
#' @param port The port; by default a free one.
#' @param host The address to listen on. The default admits only this computer. The app has no
#'   sign-in, so put one in front of it before you serve patient data to others.
#' @param browse Whether to open a browser.
#' @return A Shiny app object, which runs when printed or passed to `shiny::runApp()`.
#' @examplesIf requireNamespace("shiny")
#' app <- sw_app()
#' if (interactive()) app
#' @export
sw_app <- function(port = NULL, host = "127.0.0.1", browse = interactive()) {
  require_package("shiny", "The app")
  options <- list(host = check_text(host), launch.browser = check_flag(browse))
  options$port <- check_number(port, optional = TRUE)
  shiny::shinyAppDir(system.file("app", package = "ctwedge", mustWork = TRUE), options)
}
