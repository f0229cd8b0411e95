# The reference fits of models without a correlation.

glm_peer <- function(model, club, cubes) {
  linear <- model$facts$continuous
  if (!linear && (model$weighted || !model$facts$canonical)) return(reference(NULL, fit_glm_dense, 0, "glm"))
  name <- paste(c(if (linear) "lm" else "glm", club), collapse = " with ")
  reference(club, fit_glm, length(club) * cubes * 3e-9, name)
}

peer_glm <- function(frame, model) {
  family <- peer_family(model)
  # Sampling weights are no numbers of trials, and glm warns of that.
  quietly <- if (model$weighted) suppressWarnings else identity
  quietly(with_weights(
    stats::glm, frame, peer_formula(frame), family = family, start = flat_start(frame, family),
    control = list(epsilon = 1e-14, maxit = 200)
  ))
}

fit_glm_dense <- function(frame, model, vcov) {
  fit <- peer_glm(frame, model)
  deviance <- if (model$method == "ml" && !model$weighted) -2 * c(logLik(fit))
  list(beta = coef(fit), vcov = independent_variances(frame, model, coef(fit), 1)[vcov], deviance = deviance)
}

fit_glm_nb <- function(frame, model, vcov) {
  fit <- with_weights(MASS::glm.nb, frame, peer_formula(frame), control = stats::glm.control(1e-12, 200))
  model$theta <- fit$theta
  scale <- sum(stats::residuals(fit, "pearson")^2) / fit$df.residual
  list(beta = coef(fit), vcov = independent_variances(frame, model, coef(fit), scale)[vcov], theta = fit$theta)
}

fit_glm <- function(frame, model, vcov) {
  if (model$facts$continuous) {
    fit <- with_weights(stats::lm, frame, peer_formula(frame))
    result <- with_sandwiches(fit, coef(fit), frame, vcov)
    reml <- model$method == "reml"
    if (!reml && "model" %in% vcov) result$vcov$model <- result$vcov$model * fit$df.residual / nrow(frame)
    return(replace(result, "deviance", -2 * c(logLik(fit, REML = reml))))
  }
  fit <- peer_glm(frame, model)
  result <- with_sandwiches(fit, coef(fit), frame, vcov)
  if (model$method == "reml") result$deviance <- NULL
  result
}

# CR3 is the sum of the squared changes from leaving out each cluster.
fit_coxph <- function(frame, model, vcov) {
  right <- c(fixed_names(frame), "strata(baseline)", "offset(known)")
  formula <- stats::reformulate(right, quote(Surv(start, stop, y)), env = asNamespace("survival"))
  control <- survival::coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 100, timefix = FALSE)
  cox <- function(rows, ...) with_weights(survival::coxph, rows, formula, control = control, ...)
  fit <- cox(frame, cluster = frame$cluster)
  clusters <- unique(frame$cluster)
  variances <- list(model = fit$naive.var, CR0 = fit$var, CR1 = fit$var * length(clusters) / (length(clusters) - 1))
  if ("CR3" %in% vcov) {
    changes <- vapply(clusters, function(out) coef(cox(frame[frame$cluster != out, ])) - coef(fit), coef(fit))
    variances$CR3 <- tcrossprod(matrix(changes, length(coef(fit))))
  }
  list(beta = coef(fit), vcov = variances[vcov])
}
