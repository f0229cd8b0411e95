#' Check a fit against other packages
#'
#' Refits the same model to the same rows and columns of X with the usual R package, and sets the
#' two answers side by side. It says so first if the peer is likely to take minutes.
#'
#' EXCH and NE are refitted by lmerTest, and CTD by nlme, each with clubSandwich. DTD, and CTD with
#' shared dates, are refitted by glmmTMB. It has no sandwich, and its own variance allows for the
#' estimated covariance, so the standard errors are worked out from its variance components.
#'
#' @inheritParams sw_effect
#' @param vcov Any of `"model"`, `"CR0"`, `"CR1"` and `"CR3"`.
#' @return A list. `comparison` has the columns `quantity`, `ctwedge`, `peer` and `difference`;
#'   `seconds` has both timings; `peer` names the packages.
#' @examplesIf requireNamespace("lmerTest") && requireNamespace("clubSandwich")
#' scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.1, cac = 0.5)
#' trial <- sw_simulate(scenario, seed = 1)
#' sw_crosscheck(sw_fit(y ~ 1, trial, "cluster", "trt", "period", correlation = "ne"))
#' @export
sw_crosscheck <- function(fit, vcov = c("model", "CR0", "CR3")) {
  check_class(fit, "sw_fit")
  for (one in check_text(vcov, several = TRUE)) check_choice(one, c("model", "CR0", "CR1", "CR3"), "vcov")
  if (!is.null(fit$trial[["count"]])) {
    fail("The other packages need a row for each person, and this fit is of summaries.")
  }
  frame <- peer_frame(fit)
  peer <- choose_peer(fit$summary, frame, any(vcov != "model"))
  for (package in peer$packages) require_package(package, "This cross-check")
  if (peer$seconds > 30) {
    message(peer$name, " may take minutes on these data (a rough guess is ", ceiling(peer$seconds / 60), ").")
  }
  clock <- function() as.double(Sys.time())
  started <- clock()
  ours <- ask_about(fit, "fit.effects", vcov = vcov)$table
  between <- clock()
  theirs <- peer$fit(frame, fit$summary, vcov)
  seconds <- c(ctwedge = between - started, peer = clock() - between)
  comparison <- compare_with_peer(fit, ours, theirs)
  structure(list(comparison = comparison, seconds = seconds, peer = peer$name), class = "sw_crosscheck")
}

compare_with_peer <- function(fit, ours, theirs) {
  effects <- setdiff(ours$term, "average")
  weights <- function(term) fit$terms %in% (if (term == "average") effects else term)
  contrasts <- lapply(ours$term, function(term) weights(term) / sum(weights(term)))
  first <- !duplicated(ours$term)
  errors <- mapply(function(w, vcov) sqrt(drop(w %*% theirs$vcov[[vcov]] %*% w)), contrasts, ours$vcov)
  table <- data.frame(
    quantity = c(ours$term[first], paste0("std.error of ", ours$term, " (", ours$vcov, ")"), "deviance"),
    ctwedge = c(ours$estimate[first], ours$std.error, deviance(fit)),
    peer = c(vapply(contrasts[first], function(w) sum(w * theirs$beta), 0), errors, theirs$deviance)
  )
  table$difference <- table$ctwedge - table$peer
  table
}

#' @export
print.sw_crosscheck <- function(x, ...) {
  check_no_more(...)
  say("ctwedge beside ", x$peer, ":")
  shown <- x$comparison
  shown[c("ctwedge", "peer")] <- lapply(shown[c("ctwedge", "peer")], formatC, digits = 9, format = "g")
  shown$difference <- formatC(shown$difference, digits = 1, format = "e")
  print(shown, row.names = FALSE, right = FALSE)
  say("Seconds: ctwedge ", signif(x$seconds[1], 2), ", peer ", signif(x$seconds[2], 2), ".")
  if (utils::tail(x$comparison$difference, 1) < -1e-3) {
    say("The peer's deviance is higher: it stopped short of the optimum, so its figures differ.")
  }
  invisible(x)
}
