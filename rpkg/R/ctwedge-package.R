#' Stepped wedge trials with continuous recruitment
#'
#' Analyse a trial with [sw_fit()], examine its recruitment with [sw_recruitment()], simulate with
#' [sw_study()] and plan with [sw_power()]. [sw_app()] offers most of it without code.
#'
#' @section Java:
#' The statistics run in Java 17 or later, which starts at first use. Its heap is limited to 1 GB
#' unless you set, say, `options(java.parameters = "-Xmx4g")` before then. Java does not survive a
#' fork, so use `future::plan("multisession")` in place of `parallel::mclapply()`.
#'
#' @section Progress:
#' Long work shows its progress in an interactive session, and stops on Ctrl-C. Ten times a second it
#' signals a condition of class `ctwedge_progress`, whose `share` is the part done, or 0 if unknown.
#'
#' @section Errors:
#' Errors have the class `ctwedge_error`, and those from bad input also `ctwedge_input_error`.
#'
#' @importFrom stats anova coef confint deviance fitted logLik nobs residuals sigma vcov
#' @keywords internal
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

utils::globalVariables(".data")
