# The reference packages of an ordinal fit, and the dense formulas for its variances.

ordinal_peer <- function(model, frame, unclustered) {
  if (model$approach == "gee" || unclustered) return(reference("MASS", fit_polr, nrow(frame) * 1e-4, "polr"))
  if (model$correlation %in% c("dtd", "ctd") || model$random_intervention == "independent") {
    fail(
      "No other package fits an ordinal model with a decaying correlation or an independent random intervention ",
      "effect. Check the fit under correlation = \"ne\" or \"exch\", without that effect."
    )
  }
  reference("ordinal", fit_clmm, nrow(frame) * 5e-3, "clmm")
}

# Both packages put cut points in the place of the intercept, which is the first column.
ordinal_formula <- function(frame, random = NULL) {
  stats::reformulate(c(fixed_names(frame)[-1], if (any(frame$known != 0)) "offset(known)", random), "factor(y)")
}

fit_polr <- function(frame, model, vcov) {
  frame$person <- NULL
  # polr warns of weights that are not whole numbers, in the fit from which it starts.
  fit <- suppressWarnings(do.call(MASS::polr, list(
    ordinal_formula(frame), frame, weights = frame$n, control = list(reltol = 1e-15, maxit = 2000)
  )))
  ordinal_result(frame, model, vcov, coef(fit), fit$zeta, numeric(), deviance(fit))
}

fit_clmm <- function(frame, model, vcov) {
  control <- ordinal::clmm.control(gradTol = 1e-8, rel.tol = 1e-13)
  fit <- ordinal::clmm(ordinal_formula(frame, nested_terms(frame, model)), with_cells(frame), Hess = FALSE,
                       control = control)
  components <- peer_components(ordinal::VarCorr(fit))
  ordinal_result(frame, model, vcov, fit$beta, fit$alpha, components, -2 * fit$logLik)
}

ordinal_result <- function(frame, model, vcov, slopes, cuts, components, deviance) {
  beta <- unname(c(-cuts[1], slopes))
  parameters <- c(beta, unname(cuts[-1] - cuts[1]))
  frame$category <- match(frame$y, sort(unique(frame$y)))
  variances <- from_clusters(lapply(split(frame, frame$cluster), function(rows) {
    at <- ordinal_cluster(rows, random_design(rows, model, components), length(cuts))
    gradient <- apply(1e-5 * diag(length(parameters)), 1, function(step) {
      (at(parameters + step)$loglik - at(parameters - step)$loglik) / 2e-5
    })
    list(information = at(parameters)$information, score = gradient)
  }))
  kept <- seq_along(beta)
  list(beta = beta, vcov = lapply(variances[vcov], function(v) v[kept, kept]), deviance = deviance)
}

# One cluster's Laplace log-likelihood and information, as a function of the coefficients and the later cut points.
ordinal_cluster <- function(rows, effects, cuts) {
  x <- as.matrix(rows[fixed_names(rows)])
  z <- effects$z
  upper_x <- cbind(-x, outer(rows$category, seq_len(cuts)[-1], "=="))
  lower_x <- cbind(-x, outer(rows$category - 1, seq_len(cuts)[-1], "=="))
  function(parameters) {
    b <- dual <- numeric(ncol(z))
    for (iteration in 1:100) {
      shift <- drop(z %*% b) + rows$known
      upper <- ifelse(rows$category > cuts, Inf, drop(upper_x %*% parameters) - shift)
      lower <- ifelse(rows$category == 1, -Inf, drop(lower_x %*% parameters) - shift)
      weight <- rows$n * (stats::dlogis(upper) + stats::dlogis(lower))
      score <- rows$n * (stats::plogis(upper) + stats::plogis(lower) - 1)
      system <- diag(ncol(z)) + crossprod(z, weight * z) %*% effects$g
      step <- drop(solve(system, crossprod(z, weight * drop(z %*% b) + score))) - dual
      moved <- drop(effects$g %*% step)
      if (max(abs(moved)) < 1e-12) break
      dual <- dual + step / max(1, abs(moved))
      b <- drop(effects$g %*% dual)
    }
    cross <- crossprod(z, rows$n * (stats::dlogis(upper) * upper_x + stats::dlogis(lower) * lower_x))
    gap <- rows$n * exp(lower - upper) / expm1(lower - upper)^2
    list(
      loglik = sum(rows$n * log(stats::plogis(upper) - stats::plogis(lower))) - sum(dual * b) / 2 -
        c(determinant(system)$modulus) / 2,
      information = crossprod(upper_x, rows$n * stats::dlogis(upper) * upper_x) +
        crossprod(lower_x, rows$n * stats::dlogis(lower) * lower_x) +
        crossprod(upper_x - lower_x, gap * (upper_x - lower_x)) - crossprod(cross, spread_of(effects, weight) %*% cross)
    )
  }
}
