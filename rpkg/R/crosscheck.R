#' Check a fit against other packages
#'
#' Fits the same model to the same rows and columns with an established R package, and shows the
#' two results side by side. You are told first if the other package is likely to take minutes.
#'
#' | Fit | Reference package |
#' |---|---|
#' | Linear, EXCH or NE | lmerTest with clubSandwich |
#' | Linear, CTD with distinct times | nlme with clubSandwich |
#' | Logistic or Poisson, EXCH or NE, by ML | `lme4::glmer()` |
#' | Ordinal | `ordinal::clmm()`, or `MASS::polr()` under independence |
#' | Time to event | `survival::coxph()`, or for a frailty model a Poisson model of the split follow-up |
#' | Pseudo-likelihood | Dense matrices in R, since no package has this method |
#' | Any other mixed model | glmmTMB |
#' | GEE | geepack, given this fit's working correlation |
#' | Independence | `lm()`, `glm()` or `MASS::glm.nb()` |
#'
#' The variances that glmer, clmm and glmmTMB report allow for the estimated variance components,
#' and these packages have no CR3. Their standard errors are therefore calculated from their own
#' estimates by the textbook formulas, with dense matrices. So is CR3 for geepack. If no other
#' package can fit the model, the error says why.
#'
#' @inheritParams sw_effect
#' @param vcov Any of `"model"`, `"CR0"`, `"CR1"` and `"CR3"`, and `"CR2"` where clubSandwich is the
#'   reference package.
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
  model$weighted <- !is.null(fit$trial[["weights"]])
  if (missing(vcov) && model$weighted) vcov <- setdiff(vcov, "model")
  vcov <- peer_vcovs(check_text(vcov, several = TRUE))
  if (!is.null(fit$trial[["count"]])) {
    fail("The other packages need a row for each participant, and this fit is of summaries.")
  }
  if (!is.null(model[["fixed"]]) && model$approach == "mixed") {
    fail("The other packages cannot hold a mixed model's ICC or CAC. Check the fit without `fixed`, or its GEE.")
  }
  parts <- ask_about(fit, "fit.frame", pieces = model$facts$time_to_event)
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
  if (anyNA(found)) {
    fail("The reference packages have no '", vcov[is.na(found)][1], "'. Use any of: ", toString(known), ".")
  }
  unique(found)
}

compare_with_peer <- function(fit, ours, theirs, weights) {
  contrasts <- weights[ours$term]
  first <- !duplicated(ours$term)
  errors <- mapply(function(w, vcov) sqrt(drop(w %*% theirs$vcov[[vcov]] %*% w)), contrasts, ours$vcov)
  likelihood <- has_likelihood(fit) && !is.null(theirs$deviance)
  table <- data.frame(
    quantity = c(
      ours$term[first], paste0("std.error of ", ours$term, " (", ours$vcov, ")"), if (likelihood) "deviance",
      if (!is.null(theirs$theta)) "1 / theta"
    ),
    ctwedge = c(ours$estimate[first], ours$std.error, if (likelihood) deviance(fit), 1 / fit$summary[["theta"]]),
    peer = c(
      vapply(contrasts[first], function(w) sum(w * theirs$beta), 0), errors, if (likelihood) theirs$deviance,
      1 / theirs$theta
    ),
    row.names = NULL
  )
  table$difference <- table$ctwedge - table$peer
  table
}

#' @export
print.sw_crosscheck <- function(x, ...) {
  check_no_more(...)
  say("ctwedge compared with ", x$peer, if (!is.null(x$measure)) paste(", for the", x$measure), ":")
  shown <- x$comparison
  shown[c("ctwedge", "peer")] <- lapply(shown[c("ctwedge", "peer")], formatC, digits = 9, format = "g")
  shown$difference <- formatC(shown$difference, digits = 1, format = "e")
  print(shown, row.names = FALSE, right = FALSE)
  say("Seconds: ctwedge ", signif(x$seconds[1], 2), ", reference ", signif(x$seconds[2], 2), ".")
  if (x$peer == "geepack") say("geepack was given this fit's working correlation, so that is not checked.")
  if (isTRUE(x$comparison$difference[x$comparison$quantity == "deviance"] < -1e-3)) {
    say("The reference package's deviance is higher: it stopped short of the optimum, so its figures differ.")
  }
  invisible(x)
}
