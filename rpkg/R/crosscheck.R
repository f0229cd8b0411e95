#' Check a fit against other packages
#'
#' Refits the same model to the same rows and columns of X with the usual R package, and sets the
#' two answers side by side. It says so first if the peer is likely to take minutes.
#'
#' | Fit | Peer |
#' |---|---|
#' | Linear, EXCH or NE | lmerTest with clubSandwich |
#' | Linear, CTD with distinct times | nlme with clubSandwich |
#' | Logistic or Poisson, EXCH or NE, by ML | `lme4::glmer()` |
#' | Any other mixed model | glmmTMB |
#' | GEE | geepack, given this fit's working correlation |
#' | Independence | `lm()` or `glm()`, with clubSandwich |
#'
#' The variances that glmer and glmmTMB give allow for the estimated covariance. Version 1.1.5 of
#' glmmTMB, which was compared, has no sandwich; 1.1.13 has CR0 for ML fits. So for these two
#' the standard errors are worked out from their estimates by the dense formulas, as is CR3 for
#' geepack. A fit that no peer can make is refused with the reason.
#'
#' @inheritParams sw_effect
#' @param vcov Any of `"model"`, `"CR0"`, `"CR1"` and `"CR3"`, and `"CR2"` where clubSandwich is the
#'   peer.
#' @return A list. `comparison` has the columns `quantity`, `ctwedge`, `peer` and `difference`;
#'   `seconds` has both timings; `peer` names the packages.
#' @examplesIf requireNamespace("lmerTest", quietly = TRUE) && requireNamespace("clubSandwich", quietly = TRUE)
#' scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.1, cac = 0.5)
#' trial <- sw_simulate(scenario, seed = 1)
#' sw_crosscheck(sw_fit(y ~ 1, trial, "cluster", "trt", "period", correlation = "ne"))
#' @export
sw_crosscheck <- function(fit, vcov = c("model", "CR0", "CR3")) {
  check_class(fit, "sw_fit")
  model <- utils::modifyList(fit$model, fit_family(fit))
  model$facts <- fit_facts(fit)
  vcov <- peer_vcovs(check_text(vcov, several = TRUE))
  if (!is.null(fit$trial[["count"]])) {
    fail("The other packages need a row for each participant, and this fit is of summaries.")
  }
  if (!is.null(model[["fixed"]]) && model$approach == "mixed") {
    fail("The other packages cannot hold a mixed model's ICC or CAC. Check the fit without `fixed`, or its GEE.")
  }
  parts <- ask_about(fit, "fit.frame")
  frame <- peer_frame(parts)
  model$components <- stats::setNames(fit$components$estimate, fit$components$component)
  peer <- choose_peer(model, frame, any(vcov != "model"))
  if ("CR2" %in% vcov && !"clubSandwich" %in% peer$packages) {
    fail("CR2 is checked by clubSandwich, which has no method for ", peer$name, ". Leave it out of `vcov`.")
  }
  for (package in peer$packages) require_package(package, "This cross-check")
  if (peer$seconds > 30) {
    message(peer$name, " may take minutes on these data (a rough guess is ", ceiling(peer$seconds / 60), ").")
  }
  clock <- function() as.double(Sys.time())
  started <- clock()
  ours <- ask_about(fit, "fit.effects", vcov = vcov)$table
  between <- clock()
  theirs <- peer$fit(frame, model, vcov)
  seconds <- c(ctwedge = between - started, peer = clock() - between)
  comparison <- compare_with_peer(fit, ours, theirs, parts$weights)
  result <- list(comparison = comparison, seconds = seconds, peer = peer$name)
  if (!model$facts$continuous) result$measure <- fit_measure(fit)
  structure(result, class = "sw_crosscheck")
}

peer_vcovs <- function(vcov) {
  known <- c("model", "CR0", "CR1", "CR2", "CR3")
  found <- known[match(tolower(vcov), tolower(known))]
  if (anyNA(found)) fail("The peers have no '", vcov[is.na(found)][1], "'. Use any of: ", toString(known), ".")
  unique(found)
}

compare_with_peer <- function(fit, ours, theirs, weights) {
  contrasts <- weights[ours$term]
  first <- !duplicated(ours$term)
  errors <- mapply(function(w, vcov) sqrt(drop(w %*% theirs$vcov[[vcov]] %*% w)), contrasts, ours$vcov)
  likelihood <- has_likelihood(fit) && !is.null(theirs$deviance)
  table <- data.frame(
    quantity = c(
      ours$term[first], paste0("std.error of ", ours$term, " (", ours$vcov, ")"), if (likelihood) "deviance"
    ),
    ctwedge = c(ours$estimate[first], ours$std.error, if (likelihood) deviance(fit)),
    peer = c(vapply(contrasts[first], function(w) sum(w * theirs$beta), 0), errors, if (likelihood) theirs$deviance),
    row.names = NULL
  )
  table$difference <- table$ctwedge - table$peer
  table
}

#' @export
print.sw_crosscheck <- function(x, ...) {
  check_no_more(...)
  say("ctwedge beside ", x$peer, if (!is.null(x$measure)) paste(", for the", x$measure), ":")
  shown <- x$comparison
  shown[c("ctwedge", "peer")] <- lapply(shown[c("ctwedge", "peer")], formatC, digits = 9, format = "g")
  shown$difference <- formatC(shown$difference, digits = 1, format = "e")
  print(shown, row.names = FALSE, right = FALSE)
  say("Seconds: ctwedge ", signif(x$seconds[1], 2), ", peer ", signif(x$seconds[2], 2), ".")
  if (x$peer == "geepack") say("geepack was given this fit's working correlation, so that is not checked.")
  if (isTRUE(x$comparison$difference[x$comparison$quantity == "deviance"] < -1e-3)) {
    say("The peer's deviance is higher: it stopped short of the optimum, so its figures differ.")
  }
  invisible(x)
}
